namespace Relate.Storage;

/// <summary>Fills a batch with a commit's rows, as far as the store's limits allow.</summary>
internal static class CommitBatch
{
    /// <summary>
    /// Adds changes in order until one does not fit, and returns how many it added. The batch holds the head, and at the start of
    /// a commit the log row too. Beside the head alone, one change always fits.
    /// </summary>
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
