using System.Diagnostics;

namespace Relate.Storage;

/// <summary>
/// Commits one workspace's transactions for one instance, first come first served, as many to a batch as fit. It runs
/// only while someone waits for it.
/// </summary>
internal sealed class Committer(LogFollower follower, TurnTaking turns, CommitSender sender, TimeProvider time)
{
    private const int LossesBeforeBid = 2;

    /// <summary>How long other instances may keep committing first before the callers are told that the store is busy.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(90);

    /// <summary>Half of the least <c>KeepLogFor</c>. See <see cref="CatchUpAfterIdlingAsync"/>.</summary>
    private static readonly TimeSpan LongestIdle = TimeSpan.FromMinutes(30);

    private readonly Lock gate = new();
    private readonly List<Waiter> arrivals = [];

    /// <summary>Touched only by the running loop.</summary>
    private readonly List<Waiter> queue = [];
    private TimeSpan lastSend;
    private DateTimeOffset lastActive = time.GetUtcNow();
    private bool wasLastCommitShared;
    private bool hasLastSendFailed;
    private bool running;

    /// <summary>Takes no cancellation: a caller who left could not know whether the commit landed.</summary>
    /// <returns>False if something that the transaction read has changed.</returns>
    public Task<bool> CommitAsync(CommitRequest request, Turn? turn)
    {
        if (turn is null || !turn.TrySubmit(request))
        {
            Enqueue(request);
        }

        return request.Outcome;
    }

    public async Task<Turn> TakeTurnAsync(TimeSpan lastAttempt, bool holdsOtherInstances, CancellationToken cancellationToken)
    {
        var turn = new Turn(lastAttempt, holdsOtherInstances);
        Enqueue(turn);
        try
        {
            await turn.Granted.WaitAsync(cancellationToken).ConfigureAwait(false);
            return turn;
        }
        catch
        {
            turn.Dispose();
            throw;
        }
    }

    private void Enqueue(Waiter waiter)
    {
        lock (gate)
        {
            arrivals.Add(waiter);
            if (running)
            {
                return;
            }

            running = true;
        }

        // The loop serves many callers, so it must not run in the execution context of the first.
        ThreadPool.UnsafeQueueUserWorkItem(static committer => _ = committer.RunAsync(), this, preferLocal: false);
    }

    /// <param name="orStop">Marks the loop as ended if nobody waits.</param>
    private bool TakeArrivals(bool orStop)
    {
        lock (gate)
        {
            queue.AddRange(arrivals);
            arrivals.Clear();
            running = queue.Count > 0 || !orStop;
            return queue.Count > 0;
        }
    }

    private async Task RunAsync()
    {
        while (TakeArrivals(orStop: true))
        {
            try
            {
                var cost = new StorageCost();
                await CatchUpAfterIdlingAsync(cost).ConfigureAwait(false);
                await ServeTurnAsync(cost).ConfigureAwait(false);
                await CommitOneGroupAsync(cost).ConfigureAwait(false);
                await turns.ReleaseAsync(cost).ConfigureAwait(false);
            }
            catch (Exception error)
            {
                // The store itself is failing, despite its retries. Those behind would only wait to fail in the same way.
                queue.ForEach(waiter => waiter.Fail(error));
                queue.Clear();
            }
        }
    }

    /// <summary>
    /// When the store refuses a commit, the log row at that sequence number tells whether a rival got there first or an earlier
    /// send of the same commit did. After a long pause that row may have been trimmed, which would leave the outcome unknown.
    /// So the first commit after a pause starts from the present head.
    /// </summary>
    private async ValueTask CatchUpAfterIdlingAsync(StorageCost cost)
    {
        var now = time.GetUtcNow();
        if (now - lastActive > LongestIdle)
        {
            await follower.RefreshAsync(cost, CancellationToken.None).ConfigureAwait(false);
            lastActive = now;
        }
    }

    private async ValueTask ServeTurnAsync(StorageCost cost)
    {
        if (queue[0] is not Turn turn)
        {
            return;
        }

        if (!turn.HasEnded)
        {
            await turns.WaitAsync(turn.HoldsOtherInstances ? turn.Lease : null, cost).ConfigureAwait(false);
        }

        var request = await turn.GrantAsync().ConfigureAwait(false);
        queue.RemoveAt(0);
        if (request is not null)
        {
            queue.Insert(0, request);
        }
    }

    private async ValueTask CommitOneGroupAsync(StorageCost cost)
    {
        var started = Stopwatch.GetTimestamp();
        var (hasAllowedRun, isRivalBusy) = (false, false);
        for (var losses = 0; queue.Exists(waiter => waiter is CommitRequest); losses++)
        {
            if (Stopwatch.GetElapsedTime(started) > Patience)
            {
                throw new StoreUnavailableException(
                    "The workspace is too busy to take this write. Nothing was changed; try again.");
            }

            // When both instances are busy, let the other commit for a while. It will do the same for this one only if this one
            // looks busy to it, which means that its last commit held several transactions.
            if (!hasAllowedRun && turns.HasRivalBid && wasLastCommitShared && queue.Count > 1)
            {
                hasAllowedRun = true;
                isRivalBusy = await turns.AllowRunAsync(lastSend, cost).ConfigureAwait(false);
            }

            var mustBid = isRivalBusy || losses >= LossesBeforeBid;
            await turns.WaitAsync(mustBid ? TurnTaking.ShortLease : null, cost).ConfigureAwait(false);
            TakeArrivals(orStop: false);

            // Note the head before Pack checks for conflicts, so that the check covers every commit up to that head.
            var known = follower.Current!;
            var group = CommitGroup.Pack(queue);
            if (group.Count == 0)
            {
                return;
            }

            if (await TrySettleAsync(known, group, cost).ConfigureAwait(false))
            {
                queue.RemoveAll(waiter => waiter is CommitRequest { Outcome.IsCompleted: true });
                return;
            }

            Instruments.CountLostHead();
        }
    }

    /// <summary>
    /// Sends a group's commit and tells its transactions the outcome. Those still in the queue are not affected.
    /// </summary>
    /// <returns>False if another instance got the head first.</returns>
    private async ValueTask<bool> TrySettleAsync(KnownHead known, List<CommitRequest> group, StorageCost cost)
    {
        var sent = Stopwatch.GetTimestamp();
        try
        {
            if (!await sender.TrySendAsync(known, Prepare(group), cost).ConfigureAwait(false))
            {
                return false;
            }

            (lastSend, wasLastCommitShared, hasLastSendFailed) = (Stopwatch.GetElapsedTime(sent), group.Count > 1, false);
            foreach (var request in group)
            {
                foreach (var transaction in request.Transactions)
                {
                    transaction.Cost.Add(cost);
                }

                request.Complete(committed: true);
            }
        }
        catch (CommitRejectedException rejected) when (group is [var only])
        {
            only.Reject(rejected.InnerException!);
        }
        catch (CommitRejectedException)
        {
            group.ForEach(request => request.GoesAlone = true);
        }
        catch (Exception error) when (!hasLastSendFailed)
        {
            // The commit may have landed, so its transactions cannot be sent again. If the next fails too, the store is down.
            hasLastSendFailed = true;
            group.ForEach(request => request.Fail(error));
        }

        return true;
    }

    private PreparedCommit Prepare(List<CommitRequest> group)
    {
        return group is [var only] ? only.Prepared ??= Create() : Create();

        PreparedCommit Create()
        {
            var now = time.GetUtcNow();
            return new(new LogEntry(Guid.CreateVersion7().ToString("N"), now, [.. group.SelectMany(request => request.Logged)]));
        }
    }
}
