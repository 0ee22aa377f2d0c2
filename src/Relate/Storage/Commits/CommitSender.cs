namespace Relate.Storage;

/// <summary>Sends one commit, and finds out what became of it when the store's answer does not say.</summary>
internal sealed class CommitSender(
    Partition partition, CommitLog log, LogFollower follower, PendingCommits pending, TimeProvider time)
{
    /// <summary>How long a caller waits for a large commit's rows. .NET's HTTP client gives up after 100 seconds.</summary>
    public static readonly TimeSpan LongestApply = TimeSpan.FromSeconds(90);

    /// <summary>Few, because the store's adapter already retries each send.</summary>
    private const int MaxSends = 3;

    /// <returns>True if the commit landed, false if it did not and never will.</returns>
    /// <exception cref="StoreUnavailableException">Its fate is unknown.</exception>
    /// <exception cref="CommitRejectedException">It cannot land as it is, and never will.</exception>
    public async ValueTask<bool> TrySendAsync(KnownHead known, PreparedCommit commit, StorageCost cost)
    {
        var (head, batch) = await PrepareAsync(known, commit, cost).ConfigureAwait(false);
        follower.InFlight = commit.Entry;
        try
        {
            for (var sends = 1; ; sends++)
            {
                var (result, failure) = await WriteAsync(batch, cost).ConfigureAwait(false);
                if (result is { Applied: true, ETag: { } etag })
                {
                    await ApplyAsync(known, commit.Entry, head, etag, cost).ConfigureAwait(false);
                    return true;
                }

                var now = await follower.CatchUpAsync(cost).ConfigureAwait(false);

                // The head may have been moved by this very commit, applied by a send whose reply was lost.
                if (now.Sequence > known.Sequence && await IdAfterAsync(known, cost).ConfigureAwait(false) == commit.Entry.Id)
                {
                    return true;
                }

                if (failure is not (null or StoreUnavailableException))
                {
                    throw new CommitRejectedException(failure);
                }

                if (now.Sequence > known.Sequence || now.ETag != known.ETag)
                {
                    return false;
                }

                if (failure is null)
                {
                    // The head is unchanged, so the refusal came from the intent row: housekeeping took it for abandoned.
                    commit.Unstage();
                    return false;
                }

                // Not applied yet, but perhaps still on its way. The ETag lets only one of the sends land.
                if (sends == MaxSends)
                {
                    throw new StoreUnavailableException(failure.Message, failure);
                }
            }
        }
        finally
        {
            follower.InFlight = null;
        }
    }

    private async ValueTask<(Head Head, List<RowWrite> Batch)> PrepareAsync(
        KnownHead known, PreparedCommit commit, StorageCost cost)
    {
        try
        {
            await commit.StageAsync(partition, cost).ConfigureAwait(false);
            return commit.BatchAfter(known);
        }
        catch (Exception error) when (error is not StoreUnavailableException)
        {
            throw new CommitRejectedException(error);
        }
    }

    /// <returns>The store's answer, or else an error: one that rejects the batch, or says that no answer came.</returns>
    private async ValueTask<(WriteResult? Result, Exception? Failure)> WriteAsync(List<RowWrite> batch, StorageCost cost)
    {
        try
        {
            return (await partition.WriteAsync(batch, cost).ConfigureAwait(false), null);
        }
        catch (StoreUnavailableException error) when (!error.IsFinal)
        {
            return (null, error);
        }
        catch (Exception error) when (error is not StoreUnavailableException)
        {
            // The batch may still reach the store. Giving the head a new ETag makes sure that it is refused if it does.
            await partition.AnnotateAsync(RowKeys.Head, HeadBids.Released, cost).ConfigureAwait(false);
            return (null, error);
        }
    }

    private async ValueTask ApplyAsync(KnownHead known, LogEntry entry, Head head, string etag, StorageCost cost)
    {
        try
        {
            if (head.Pending is not null)
            {
                etag = await pending.FinishAsync(head, etag, entry, cost).WaitAsync(LongestApply, time).ConfigureAwait(false);
            }

            follower.Publish(known.Position, entry, head with { Pending = null }, etag);
        }
        catch (Exception)
        {
            // The commit point has passed, so the write has succeeded. Whoever reads the head next applies the remaining rows,
            // and is told of the error if it lasts.
        }
    }

    /// <returns>Null if the workspace has been removed with its log, in which case nothing of any commit is left.</returns>
    private async ValueTask<string?> IdAfterAsync(KnownHead known, StorageCost cost) =>
        known.Position.Next?.Entry?.Id
        ?? (await log.ReadHeaderAsync(known.Sequence + 1, cost, CancellationToken.None).ConfigureAwait(false))?.Id
        ?? (await partition.GetAsync(RowKeys.Removed, cost, CancellationToken.None).ConfigureAwait(false) is null
            ? throw new StoreUnavailableException()
            : null);
}
