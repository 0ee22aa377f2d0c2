using System.Diagnostics;

namespace Relate.Storage;

/// <summary>
/// Lets instances take turns at the head. An instance that commits all the time always knows the newest ETag, so a quieter one
/// that only retried would lose for as long as the load lasted. The quieter one therefore writes a bid on the head, which
/// changes the ETag and asks the others to wait. A bid is advice only: every commit is still guarded by the ETag.
/// </summary>
/// <remarks>Waits run on the real clock, since a stopped <see cref="TimeProvider"/> must not stop commits.</remarks>
internal sealed class TurnTaking(Partition partition, LogFollower follower, HeadBids bids)
{
    /// <summary>
    /// Long enough to read the head and send a batch. It is also how long a bidder that died holds the others up.
    /// </summary>
    public static readonly TimeSpan ShortLease = TimeSpan.FromSeconds(1);

    private const int YieldsBeforeBid = 2;
    private static readonly TimeSpan FirstPoll = TimeSpan.FromMilliseconds(2);
    private static readonly TimeSpan SlowestPoll = TimeSpan.FromMilliseconds(50);

    /// <summary>Another busy instance may go on for about this many commits before this one bids.</summary>
    private const int CommitsInARun = 24;
    private const int CommitsBetweenChecks = 4;
    private static readonly TimeSpan LongestRun = TimeSpan.FromMilliseconds(300);

    private long? bidAt;

    /// <summary>Whether another instance has bid for the next commit.</summary>
    public bool HasRivalBid => Rival is not null;

    private Bid? Rival => bids.RivalAt(follower.Current!.Sequence);

    /// <summary>
    /// Returns when this instance should try to commit. With <paramref name="bidFor"/> it asks the others to wait that long;
    /// without, it bids only if they keep going first.
    /// </summary>
    public async ValueTask WaitAsync(TimeSpan? bidFor, StorageCost cost)
    {
        for (var yields = 1; ; yields++)
        {
            await YieldAsync(cost).ConfigureAwait(false);
            if (bidFor is not null || (Rival is not null && yields >= YieldsBeforeBid))
            {
                await BidAsync(bidFor ?? ShortLease, cost).ConfigureAwait(false);
            }

            // Of several bids at one sequence number the last stands, and the others wait for its commit.
            if (Rival is null)
            {
                return;
            }
        }
    }

    /// <summary>
    /// Lets another busy instance make a run of commits before this one bids again. Switching the writer takes longer than a
    /// commit, so two instances that swapped after each one would spend most of their time on that. Returns true if the other is
    /// still busy after the run, so that only a bid will stop it.
    /// </summary>
    public async ValueTask<bool> AllowRunAsync(TimeSpan commitTime, StorageCost cost)
    {
        var (started, from) = (Stopwatch.GetTimestamp(), follower.Current!.Position);
        var run = commitTime * CommitsInARun < LongestRun ? commitTime * CommitsInARun : LongestRun;
        await YieldAsync(cost).ConfigureAwait(false);

        var isBusy = from.Next?.Entry?.Transactions.Count > 1;
        while (isBusy && Stopwatch.GetElapsedTime(started) + (commitTime * CommitsBetweenChecks) < run)
        {
            var sequence = follower.Current.Sequence;
            await Task.Delay(commitTime * (CommitsBetweenChecks - 1)).ConfigureAwait(false);
            isBusy = (await follower.CatchUpAsync(cost).ConfigureAwait(false)).Sequence - sequence >= CommitsBetweenChecks / 2;
        }

        return isBusy;
    }

    /// <summary>Takes back a bid that led to no commit, so that nobody waits for it to lapse.</summary>
    public async ValueTask ReleaseAsync(StorageCost cost)
    {
        var stands = bidAt == follower.Current!.Sequence && Rival is null;
        bidAt = null;
        try
        {
            if (stands)
            {
                await partition.AnnotateAsync(RowKeys.Head, HeadBids.Released, cost).ConfigureAwait(false);
                await follower.RefreshAsync(cost, CancellationToken.None).ConfigureAwait(false);
            }
        }
        catch (StoreUnavailableException)
        {
            // The bid lapses by itself, so this is no reason to fail the transactions that wait.
        }
    }

    private async ValueTask BidAsync(TimeSpan lease, StorageCost cost)
    {
        await partition.AnnotateAsync(RowKeys.Head, bids.NewNote(lease), cost).ConfigureAwait(false);
        bidAt = (await follower.CatchUpAsync(cost).ConfigureAwait(false)).Sequence;
    }

    /// <summary>Waits until the head has moved once, or no bid for it stands.</summary>
    private async ValueTask YieldAsync(StorageCost cost)
    {
        var sequence = follower.Current!.Sequence;
        var started = Stopwatch.GetTimestamp();
        for (var pause = FirstPoll; Rival is { } bid && bid.Sequence == sequence; pause *= pause < SlowestPoll ? 1.5 : 1)
        {
            if (Stopwatch.GetElapsedTime(started) > bid.Lease)
            {
                bids.Lapse(bid);
                return;
            }

            await Task.Delay(pause).ConfigureAwait(false);
            await follower.CatchUpAsync(cost).ConfigureAwait(false);
        }
    }
}
