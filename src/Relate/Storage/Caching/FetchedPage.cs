namespace Relate.Storage;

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

    /// <summary>The part of the range for which the page holds every row.</summary>
    public KeyRange Covered { get; }

    /// <summary>The part that is left to read, or null if the range has ended.</summary>
    public KeyRange? Rest { get; }

    /// <summary>The answer to the same scan once <paramref name="entry"/> is committed.</summary>
    /// <returns>Null if it would take rows from beyond this page, or hold more bytes than a scan does.</returns>
    public FetchedPage? After(LogEntry entry)
    {
        var rows = KeyedValue.Merge(Rows, entry.Within(Covered), Limit + 1);
        var kept = rows.Length > Limit ? rows[..Limit] : rows;
        return (Rest is not null && kept.Length < Limit) || kept.Sum(row => (long)row.Value.Length) > TableLimits.PageBytes
            ? null
            : new FetchedPage(Range, Limit, kept, hasMore: Rest is not null || rows.Length > Limit);
    }
}
