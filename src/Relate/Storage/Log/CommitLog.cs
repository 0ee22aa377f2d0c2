namespace Relate.Storage;

/// <summary>Reads a workspace's stored log. Its rows never change, so they need no transaction.</summary>
internal sealed class CommitLog(Partition partition)
{
    /// <summary>Usually covers another instance's run of commits, and bounds the memory that one peek can take.</summary>
    private const int PeekRows = 16;

    /// <summary>
    /// Reads commits in order from <paramref name="first"/>, up to <paramref name="last"/>, which must be committed.
    /// It stops early at an entry that was trimmed, or that would take it past <paramref name="maxBytes"/>.
    /// </summary>
    public async ValueTask<IReadOnlyList<LogEntry>> ReadAsync(
        long first, long last, long maxBytes, StorageCost cost, CancellationToken cancellationToken)
    {
        var entries = new List<LogEntry>();
        while (first + entries.Count <= last)
        {
            var rows = await ReadRowsAsync(first + entries.Count, last, cost, cancellationToken).ConfigureAwait(false);
            if (rows.Count == 0)
            {
                break;
            }

            foreach (var row in rows)
            {
                var header = LogFormat.ReadHeader(row.Value);
                maxBytes -= row.Value.Length + ((long)header.Parts * TableLimits.ValueBytes);
                if (maxBytes < 0 || RowKeys.SequenceOf(row.Key) != first + entries.Count)
                {
                    return entries;
                }

                var json = header.Parts == 0
                    ? row.Value
                    : await JoinPartsAsync(header, cost, cancellationToken).ConfigureAwait(false);
                if (json is null)
                {
                    return entries;
                }

                entries.Add(LogFormat.ReadEntry(json));
            }
        }

        return entries;
    }

    /// <summary>
    /// Reads, in one call, the first few commits after <paramref name="sequence"/>, if there are any. It stops at a gap, and at
    /// an entry that is stored in parts. It only saves time, so a store that does not answer gives none.
    /// </summary>
    /// <returns>Entries that are parsed lazily. Enumerate them only once the head has shown a format that is known.</returns>
    public async Task<IEnumerable<LogEntry>> PeekAsync(long sequence, StorageCost cost)
    {
        try
        {
            var rows = await ReadRowsAsync(sequence + 1, sequence + PeekRows, cost, CancellationToken.None).ConfigureAwait(false);
            return rows.TakeWhile(IsNextAndWhole).Select(row => LogFormat.ReadEntry(row.Value));
        }
        catch (StoreUnavailableException)
        {
            return [];
        }

        bool IsNextAndWhole(Row row, int index) =>
            RowKeys.SequenceOf(row.Key) == sequence + 1 + index && LogFormat.ReadHeader(row.Value).Parts == 0;
    }

    public async ValueTask<LogHeader?> ReadHeaderAsync(long sequence, StorageCost cost, CancellationToken cancellationToken)
    {
        var row = await partition.GetAsync(RowKeys.Log(sequence), cost, cancellationToken).ConfigureAwait(false);
        return row is null ? null : LogFormat.ReadHeader(row.Value);
    }

    private async ValueTask<IReadOnlyList<Row>> ReadRowsAsync(
        long first, long last, StorageCost cost, CancellationToken cancellationToken)
    {
        if (first == last)
        {
            var row = await partition.GetAsync(RowKeys.Log(first), cost, cancellationToken).ConfigureAwait(false);
            return row is null ? [] : [row];
        }

        var range = new KeyRange(RowKeys.Log(first), RowKeys.Log(last + 1));
        var limit = (int)Math.Min(last - first + 1, TableLimits.PageRows);
        return (await partition.ScanAsync(range, limit, cost, cancellationToken).ConfigureAwait(false)).Rows;
    }

    private async ValueTask<byte[]?> JoinPartsAsync(LogHeader header, StorageCost cost, CancellationToken cancellationToken)
    {
        var joined = new byte[header.Parts * TableLimits.ValueBytes];
        var length = 0;
        for (var number = 0; number < header.Parts; number++)
        {
            var part = await partition.GetAsync(RowKeys.Part(header.Id, number), cost, cancellationToken).ConfigureAwait(false);
            if (part is null)
            {
                return null;
            }

            part.Value.CopyTo(joined, length);
            length += part.Value.Length;
        }

        // JSON may end in white space, which spares a second copy of what can be the largest thing in memory.
        joined.AsSpan(length).Fill((byte)' ');
        return joined;
    }
}
