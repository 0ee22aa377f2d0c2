namespace Relate.Storage;

/// <summary>A row as a transaction sees it.</summary>
internal readonly record struct KeyedValue(string Key, byte[] Value);

/// <summary>The store's answer to one scan.</summary>
internal sealed class FetchedPage
{
    public FetchedPage(KeyRange range, int limit, RowPage page)
    {
        Range = range;
        Limit = limit;
        Rows = [.. page.Rows.Select(row => new KeyedValue(row.Key, row.Value))];
        Covered = page.HasMore ? range.Through(Rows[^1].Key) : range;
        Rest = page.HasMore ? range.After(Rows[^1].Key) : null;
    }

    public KeyRange Range { get; }

    public int Limit { get; }

    public KeyedValue[] Rows { get; }

    /// <summary>The part of the range that the page speaks for: it holds every row in there.</summary>
    public KeyRange Covered { get; }

    /// <summary>The part that is left to read, or null if the range has ended.</summary>
    public KeyRange? Rest { get; }
}

/// <summary>
/// What a transaction has read from the store and the cache cannot take until the head has been checked. It keeps only
/// so much, so that a long scan neither holds all that it read nor floods the cache.
/// </summary>
internal sealed class FetchedRows
{
    private const int MaxBytes = 4 * 1024 * 1024;

    private long bytes;

    public Dictionary<string, byte[]?> Values { get; } = [];

    public List<FetchedPage> Pages { get; } = [];

    public void Add(string key, byte[]? value)
    {
        if (Fits(key.Length + (value?.Length ?? 0)))
        {
            Values[key] = value;
        }
    }

    public void Add(FetchedPage page)
    {
        if (Fits(page.Range.From.Length + page.Rows.Sum(row => row.Key.Length + row.Value.Length)))
        {
            Pages.Add(page);
        }
    }

    private bool Fits(long size)
    {
        bytes += size;
        return bytes <= MaxBytes;
    }
}
