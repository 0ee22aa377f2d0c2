namespace Relate.Storage;

/// <summary>A row as a transaction sees it.</summary>
internal readonly record struct KeyedValue(string Key, byte[] Value);

/// <summary>The store's answer to one scan.</summary>
internal sealed class FetchedPage
{
    public FetchedPage(KeyRange range, int limit, RowPage page)
        : this(range, limit, [.. page.Rows.Select(row => new KeyedValue(row.Key, row.Value))], page.HasMore)
    {
    }

    private FetchedPage(KeyRange range, int limit, KeyedValue[] rows, bool hasMore)
    {
        Range = range;
        Limit = limit;
        Rows = rows;
        Covered = hasMore ? range.Through(rows[^1].Key) : range;
        Rest = hasMore ? range.After(rows[^1].Key) : null;
    }

    public KeyRange Range { get; }

    public int Limit { get; }

    public KeyedValue[] Rows { get; }

    /// <summary>The part of the range that the page speaks for: it holds every row in there.</summary>
    public KeyRange Covered { get; }

    /// <summary>The part that is left to read, or null if the range has ended.</summary>
    public KeyRange? Rest { get; }

    /// <summary>The answer to the same scan once <paramref name="entry"/> is committed.</summary>
    /// <returns>Null if it would take rows from beyond this page, or hold more bytes than a scan does.</returns>
    public FetchedPage? After(LogEntry entry)
    {
        var changes = entry.Within(Covered);
        var rows = new List<KeyedValue>(Rows.Length + Math.Min(changes.Length, Limit + 1));
        var next = 0;
        foreach (var change in changes)
        {
            for (; next < Rows.Length && string.CompareOrdinal(Rows[next].Key, change.Key) <= 0; next++)
            {
                if (Rows[next].Key != change.Key)
                {
                    rows.Add(Rows[next]);
                }
            }

            if (change.After is not null)
            {
                rows.Add(new KeyedValue(change.Key, change.After));
            }

            if (rows.Count > Limit)
            {
                break;
            }
        }

        rows.AddRange(Rows.AsSpan(next));
        KeyedValue[] kept = [.. rows.Take(Limit)];
        return (Rest is not null && kept.Length < Limit) || kept.Sum(row => (long)row.Value.Length) > TableLimits.PageBytes
            ? null
            : new FetchedPage(Range, Limit, kept, hasMore: Rest is not null || rows.Count > Limit);
    }
}
