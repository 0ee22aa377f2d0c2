namespace Relate.Storage;

/// <summary>
/// What a transaction has read from the store and the cache cannot take until the head has been checked. It keeps only
/// so much, so that a long scan neither holds all that it read nor floods the cache.
/// </summary>
internal sealed class FetchedRows
{
    private const int MaxBytes = 4 * 1024 * 1024;

    private long bytes;

    public Dictionary<string, byte[]?> Values { get; } = [];

    public Dictionary<(KeyRange Range, int Limit), FetchedPage> Pages { get; } = [];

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
            Pages[(page.Range, page.Limit)] = page;
        }
    }

    private bool Fits(long size)
    {
        bytes += size;
        return bytes <= MaxBytes;
    }
}
