namespace Relate.Storage;

/// <summary>Fills a batch with a commit's rows, as far as the store's limits allow.</summary>
internal static class CommitBatch
{
    /// <summary>Adds changes in order until one does not fit. If the batch holds only the head, one is always added.</summary>
    /// <param name="batch">Holds the head, and the log row too if it is the commit's first batch.</param>
    /// <param name="changes">The rows that are yet to be written.</param>
    /// <returns>How many were added.</returns>
    public static int Fill(List<RowWrite> batch, ReadOnlySpan<RowChange> changes)
    {
        var (start, bytes) = (batch.Count, batch.Sum(write => (long)(write.Value?.Length ?? 0)));
        foreach (var change in changes)
        {
            bytes += change.After?.Length ?? 0;
            if (batch.Count > 1 && (batch.Count == TableLimits.BatchRows || bytes > TableLimits.BatchBytes))
            {
                break;
            }

            batch.Add(change.ToWrite());
        }

        return batch.Count - start;
    }
}
