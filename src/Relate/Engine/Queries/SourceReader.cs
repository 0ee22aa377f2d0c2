using Relate.Model;
using Relate.Storage;

namespace Relate.Engine;

/// <summary>A record that matched, and the key of the row that led to it. It has a position if that took reads.</summary>
internal readonly record struct Hit(string Key, StoredRecord Record, Position? Position = null);

/// <summary>Streams the matches of one plan's sources, and stops them all once they have read too many rows together.</summary>
internal sealed class SourceReader(TableView table, Query query, Plan plan, int maxRows)
{
    /// <summary>Each page that is read from a source is this many times the one before.</summary>
    public const int PageGrowth = 4;

    /// <summary>Bounds how many large records are in memory before they are tested.</summary>
    private const int ResolvedAtOnce = Transaction.ReadWidth;

    private int rowsRead;

    /// <summary>True to give up as soon as the rows are spent, rather than read on to see whether any follow.</summary>
    public bool IsTrial { get; init; }

    public int RowsRead => Volatile.Read(ref rowsRead);

    /// <summary>True if a source was cut off, so that what has been read is no answer.</summary>
    public bool IsExhausted => RowsRead > maxRows;

    /// <summary>The matches in a source. It asks for <paramref name="firstPage"/> rows at first, and then for more.</summary>
    public async IAsyncEnumerable<Hit> ReadAsync(Source source, int firstPage)
    {
        await foreach (var rows in ReadRowsAsync(source, firstPage).ConfigureAwait(false))
        {
            for (var start = 0; start < rows.Count; start += ResolvedAtOnce)
            {
                var count = Math.Min(ResolvedAtOnce, rows.Count - start);
                var records = await ResolveAsync(ObjectOf(source), rows, start, count).ConfigureAwait(false);
                for (var index = 0; index < records.Length; index++)
                {
                    if (records[index] is { } record)
                    {
                        yield return new Hit(rows[start + index].Key, record);
                    }
                }
            }
        }
    }

    /// <summary>The rows themselves, untested, a page at a time.</summary>
    public async IAsyncEnumerable<IReadOnlyList<KeyedValue>> ReadRowsAsync(Source source, int firstPage)
    {
        var wasEmpty = table.CountAtStart(ObjectOf(source)) == 0;
        var limit = Math.Min(firstPage, TableLimits.PageRows);
        for (KeyRange? rest = source.Range; rest is { } range && !IsExhausted;)
        {
            table.Transaction.CancellationToken.ThrowIfCancellationRequested();
            if (IsTrial && RowsRead == maxRows)
            {
                Interlocked.Increment(ref rowsRead);
                break;
            }

            var page = source.IsSingle ? await GetAsync(range.From).ConfigureAwait(false)
                : wasEmpty ? table.Transaction.ScanKnownEmpty(range)
                : await table.Transaction.ScanAsync(range, limit).ConfigureAwait(false);
            if (Interlocked.Add(ref rowsRead, page.Rows.Count) <= maxRows)
            {
                yield return page.Rows;
            }

            rest = page.Rest;
            limit = Math.Min(limit * PageGrowth, TableLimits.PageRows);
        }
    }

    /// <summary>A pattern can take milliseconds on one large record, so a cancelled query stops between records.</summary>
    private bool IsMatch(StoredRecord record)
    {
        table.Transaction.CancellationToken.ThrowIfCancellationRequested();
        return plan.Residual.Matches(record);
    }

    private string ObjectOf(Source source) => source.Member ?? query.Schema.Name;

    private async ValueTask<ScanPage> GetAsync(string key) =>
        new(await table.Transaction.GetAsync(key).ConfigureAwait(false) is { } value ? [new KeyedValue(key, value)] : [], null);

    /// <returns>For each row its record, or null if that does not match.</returns>
    private ValueTask<StoredRecord?[]> ResolveAsync(string objectName, IReadOnlyList<KeyedValue> rows, int start, int count)
    {
        var records = new StoredRecord?[count];
        for (var index = 0; index < count; index++)
        {
            var row = rows[start + index].Value;
            if (query.Sieve is not null || StoredIndex.IsPointer(row))
            {
                return ResolveEachAsync(objectName, [.. rows.Skip(start).Take(count)]);
            }

            records[index] = new StoredRecord(row, objectName) is var record && IsMatch(record) ? record : null;
        }

        return new(records);
    }

    private ValueTask<StoredRecord?[]> ResolveEachAsync(string objectName, List<KeyedValue> rows) =>
        rows.ReadEachAsync(row => ResolveAsync(objectName, row));

    private async ValueTask<StoredRecord?> ResolveAsync(string objectName, KeyedValue row)
    {
        var record = StoredIndex.TargetOf(row.Value) is { } id
            ? await table.FindAsync(new RecordKey(objectName, id)).ConfigureAwait(false)
            : new StoredRecord(row.Value, objectName);
        return record is not null && IsMatch(record)
            && (query.Sieve is null || await query.Sieve(record).ConfigureAwait(false))
            ? record
            : null;
    }
}
