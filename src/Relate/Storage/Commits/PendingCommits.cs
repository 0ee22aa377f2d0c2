namespace Relate.Storage;

/// <summary>
/// Writes the rows of a commit that is too large for one batch, taking them from its log entry. Each batch also stores its
/// progress in the head, under the head's ETag. So any instance can finish the work, and a slow one cannot repeat a batch.
/// </summary>
internal sealed class PendingCommits(Partition partition, CommitLog log, HeadBids bids)
{
    private const int MaxFailuresInARow = 3;

    /// <summary>How long to leave the work to an instance that has just been seen doing it.</summary>
    private static readonly TimeSpan WatchInterval = TimeSpan.FromMilliseconds(100);

    private readonly Lock gate = new();
    private (string CommitId, Task<string> ETag)? running;

    /// <summary>
    /// Waits until this instance or another has written all rows of the pending commit, and returns the head's latest ETag.
    /// <paramref name="entry"/> is read from the log if it is null.
    /// </summary>
    public Task<string> FinishAsync(Head head, string etag, LogEntry? entry, StorageCost cost)
    {
        lock (gate)
        {
            if (running is not { ETag.IsCompleted: false } current || current.CommitId != head.CommitId)
            {
                running = (head.CommitId, Task.Run(() => ApplyAsync(head, etag, entry, cost)));
            }

            return running.Value.ETag;
        }
    }

    private static (Head Head, List<RowWrite> Batch) NextStep(Head head, string etag, LogEntry entry)
    {
        // The new head depends on how many rows fit. Until that is known, the longest possible head reserves its room.
        List<RowWrite> batch = [WriteOf(head with { Pending = entry.Changes.Length })];
        var done = head.Pending!.Value + CommitBatch.Fill(batch, entry.Changes[head.Pending.Value..]);
        var next = head with { Pending = done < entry.Changes.Length ? done : null };
        batch[0] = WriteOf(next);
        return (next, batch);

        RowWrite WriteOf(Head value) => RowWrite.Replace(RowKeys.Head, value.ToJson(), etag);
    }

    private async Task<string> ApplyAsync(Head head, string etag, LogEntry? entry, StorageCost cost)
    {
        entry ??= await LoadAsync(head, cost).ConfigureAwait(false);
        var watching = false;
        var failures = 0;
        while (entry is not null && head.Pending is not null)
        {
            if (watching)
            {
                await Task.Delay(WatchInterval).ConfigureAwait(false);
            }
            else
            {
                var (next, batch) = NextStep(head, etag, entry);
                try
                {
                    if (await partition.WriteAsync(batch, cost).ConfigureAwait(false) is { Applied: true, ETag: { } written })
                    {
                        (head, etag, failures) = (next, written, 0);
                        continue;
                    }
                }
                catch (StoreUnavailableException error) when (!error.IsFinal && ++failures < MaxFailuresInARow)
                {
                    // The head says whether the step landed.
                }
            }

            var row = await partition.GetAsync(RowKeys.Head, cost, CancellationToken.None).ConfigureAwait(false);
            var found = row is null ? Head.Empty : Head.Parse(row.Value);
            bids.Observe(row?.Note, found.Sequence);
            if (found.CommitId != head.CommitId)
            {
                break;
            }

            watching = found.Pending != head.Pending;
            (head, etag) = (found, row!.ETag);
        }

        return etag;
    }

    /// <returns>Null if, since the head was read, others have finished the commit and trimmed it from the log.</returns>
    private async ValueTask<LogEntry?> LoadAsync(Head head, StorageCost cost)
    {
        var entries = await log.ReadAsync(head.Sequence, head.Sequence, long.MaxValue, cost, CancellationToken.None)
            .ConfigureAwait(false);
        if (entries is [var entry])
        {
            return entry;
        }

        var row = await partition.GetAsync(RowKeys.Head, cost, CancellationToken.None).ConfigureAwait(false);
        return row is null || Head.Parse(row.Value).CommitId != head.CommitId
            ? null
            : throw new StoreFormatException(
                $"Commit {head.Sequence} of workspace \"{partition.Name}\" is half applied and its log entry is gone. "
                + "Restore the workspace from a backup.");
    }
}
