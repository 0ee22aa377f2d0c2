namespace Relate.Storage;

/// <summary>The keys and ranges that a transaction's result depends on.</summary>
internal sealed class ReadSet
{
    private readonly HashSet<string> keys = [];
    private readonly List<KeyRange> ranges = [];

    public void Add(string key) => keys.Add(key);

    public void Add(KeyRange range)
    {
        // The pages of one scan follow each other, and are kept as one range.
        if (ranges.Count > 0 && ranges[^1].To == range.From)
        {
            ranges[^1] = ranges[^1] with { To = range.To };
        }
        else if (ranges.Count == 0 || ranges[^1] != range)
        {
            ranges.Add(range);
        }
    }

    /// <remarks>The committer asks this for every pair of row and transaction in a group, so it allocates nothing.</remarks>
    public bool Contains(string key)
    {
        foreach (var range in ranges)
        {
            if (range.Contains(key))
            {
                return true;
            }
        }

        return keys.Contains(key);
    }

    public bool IsTouchedBy(LogEntry entry)
    {
        foreach (var range in ranges)
        {
            if (!entry.Within(range).IsEmpty)
            {
                return true;
            }
        }

        if (keys.Count < entry.Changes.Length)
        {
            return keys.Any(key => entry.Find(key) is not null);
        }

        foreach (var change in entry.Changes)
        {
            if (keys.Contains(change.Key))
            {
                return true;
            }
        }

        return false;
    }
}
