using System.Diagnostics;

namespace Relate.Storage;

/// <summary>
/// Lets instances take turns at the head. A busy instance always knows the newest ETag, so one that only retried would
/// lose for as long as the load lasted. A claim breaks that ETag and asks the others to wait. It is advice only: every
/// commit is still guarded by the ETag.
/// </summary>
/// <remarks>Waits run on the real clock, since a stopped <see cref="TimeProvider"/> must not stop commits.</remarks>
internal sealed class TurnTaking(Partition partition, LogFollower follower, HeadClaims claims)
{
    /// <summary>Ample for a head read and a batch, and as long as a dead claimant can hold the others up.</summary>
    public static readonly TimeSpan ShortLease = TimeSpan.FromSeconds(1);

    private const int YieldsBeforeClaim = 2;
    private static readonly TimeSpan FirstPoll = TimeSpan.FromMilliseconds(2);
    private static readonly TimeSpan SlowestPoll = TimeSpan.FromMilliseconds(50);

    private long? claimedAt;

    private Claim? Rival => claims.RivalAt(follower.Current!.Sequence);

    /// <summary>Returns when this instance should try to commit.</summary>
    /// <param name="claimFor">How long to ask the others to wait, or null to claim only if they keep going first.</param>
    /// <param name="cost">Counts the calls made.</param>
    public async ValueTask WaitAsync(TimeSpan? claimFor, StorageCost cost)
    {
        for (var yields = 1; ; yields++)
        {
            await YieldAsync(cost).ConfigureAwait(false);
            if (claimFor is not null || (Rival is not null && yields >= YieldsBeforeClaim))
            {
                await ClaimAsync(claimFor ?? ShortLease, cost).ConfigureAwait(false);
            }

            // Of several claims at one sequence number the last stands, and the others wait for its commit.
            if (Rival is null)
            {
                return;
            }
        }
    }

    /// <summary>Takes back a claim that led to no commit, so that nobody waits for it to lapse.</summary>
    public async ValueTask ReleaseAsync(StorageCost cost)
    {
        var stands = claimedAt == follower.Current!.Sequence && Rival is null;
        claimedAt = null;
        if (stands)
        {
            await partition.AnnotateAsync(RowKeys.Head, HeadClaims.Released, cost).ConfigureAwait(false);
            await follower.RefreshAsync(cost, CancellationToken.None).ConfigureAwait(false);
        }
    }

    private async ValueTask ClaimAsync(TimeSpan lease, StorageCost cost)
    {
        await partition.AnnotateAsync(RowKeys.Head, claims.NewNote(lease), cost).ConfigureAwait(false);
        claimedAt = (await follower.CatchUpAsync(cost).ConfigureAwait(false)).Sequence;
    }

    /// <summary>Waits until the head has moved once, or no claim on it stands.</summary>
    private async ValueTask YieldAsync(StorageCost cost)
    {
        var sequence = follower.Current!.Sequence;
        var started = Stopwatch.GetTimestamp();
        for (var pause = FirstPoll; Rival is { } claim && claim.Sequence == sequence; pause *= pause < SlowestPoll ? 1.5 : 1)
        {
            if (Stopwatch.GetElapsedTime(started) > claim.Lease)
            {
                claims.Lapse(claim);
                return;
            }

            await Task.Delay(pause).ConfigureAwait(false);
            await follower.CatchUpAsync(cost).ConfigureAwait(false);
        }
    }
}
