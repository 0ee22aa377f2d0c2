using System.Diagnostics.CodeAnalysis;

namespace Relate.Storage;

/// <summary>
/// A workspace's cached rows, absences and pages. <see cref="LogFollower"/> alone changes it, and keeps it exact.
/// </summary>
internal sealed class RowCache(CacheBudget budget)
{
    /// <summary>About what the objects around one cached row take.</summary>
    private const int RowOverhead = 200;

    /// <summary>
    /// A cached page is updated by at most this many commits in a row. If nobody reads it meanwhile, it is evicted.
    /// </summary>
    private const int MaxUnreadUpdates = 4;

    private readonly Dictionary<string, ValueItem> values = [];
    private readonly Dictionary<(KeyRange, int), PageItem> pages = [];

    /// <summary>Pages by the leading parts that all their keys share, so a write finds its pages without a search.</summary>
    private readonly Dictionary<string, HashSet<PageItem>> pagesByPrefix = [];

    public bool TryGet(string key, out byte[]? value)
    {
        lock (budget.Gate)
        {
            value = Use(values.GetValueOrDefault(key))?.Value;
            return value is not null || values.ContainsKey(key);
        }
    }

    public bool TryGet(KeyRange range, int limit, [NotNullWhen(true)] out FetchedPage? page)
    {
        lock (budget.Gate)
        {
            var item = Use(pages.GetValueOrDefault((range, limit)));
            item?.UnreadUpdates = 0;
            page = item?.Page;
            return page is not null;
        }
    }

    public void Add(string key, byte[]? value)
    {
        lock (budget.Gate)
        {
            values.GetValueOrDefault(key)?.Evict();
            var bytes = SizeOf(key, value);
            if (budget.Admits(bytes))
            {
                budget.Add(values[key] = new ValueItem(this, key, value, bytes));
            }
        }
    }

    public void Add(FetchedPage page, int unreadUpdates = 0)
    {
        var bytes = SizeOf(page.Range.From + page.Range.To, null) + page.Rows.Sum(row => SizeOf(row.Key, row.Value));
        lock (budget.Gate)
        {
            if (!budget.Admits(bytes) || (unreadUpdates == 0 && !budget.IsWorthRoom(HashCode.Combine(this, page.Range), bytes)))
            {
                return;
            }

            var item = new PageItem(this, page, PrefixOf(page.Range), bytes) { UnreadUpdates = unreadUpdates };
            if (pages.TryAdd((page.Range, page.Limit), item))
            {
                if (!pagesByPrefix.TryGetValue(item.Prefix, out var siblings))
                {
                    pagesByPrefix[item.Prefix] = siblings = [];
                }

                siblings.Add(item);
                budget.Add(item);
            }
        }
    }

    /// <summary>
    /// Updates the cache with the next commit. <paramref name="keepRecords"/> also adds the records that it wrote, which their
    /// writer is likely to read again.
    /// </summary>
    public void Apply(LogEntry entry, bool keepRecords)
    {
        lock (budget.Gate)
        {
            var outdated = new List<PageItem>();
            foreach (var change in entry.Changes)
            {
                var isKept = keepRecords && change.After is not null && IsRecordOrCounter(change.Key);
                if (isKept || values.ContainsKey(change.Key))
                {
                    Add(change.Key, change.After);
                }

                EvictPagesWith(change.Key, outdated);
            }

            foreach (var item in outdated)
            {
                if (item.UnreadUpdates < MaxUnreadUpdates && item.Page.After(entry) is { } page)
                {
                    Add(page, item.UnreadUpdates + 1);
                }
            }
        }
    }

    public void Clear()
    {
        lock (budget.Gate)
        {
            values.Values.Concat<CacheItem>(pages.Values).ToList().ForEach(item => item.Evict());
        }
    }

    private static long SizeOf(string key, byte[]? value) => RowOverhead + (2 * key.Length) + (value?.Length ?? 0);

    private static bool IsRecordOrCounter(string key) =>
        key.StartsWith(RowKeys.RecordPrefix, StringComparison.Ordinal)
        || key.StartsWith(RowKeys.CounterPrefix, StringComparison.Ordinal);

    private static bool EndsPart(char character) => character is RowKeys.Separator or RowKeys.DescendingSeparator;

    private static string PrefixOf(KeyRange range)
    {
        for (var length = range.From.Length; length > 0; length--)
        {
            if (EndsPart(range.From[length - 1]) && string.CompareOrdinal(range.To, KeyRange.EndOf(range.From[..length])) <= 0)
            {
                return range.From[..length];
            }
        }

        return "";
    }

    private void EvictPagesWith(string key, List<PageItem> evicted)
    {
        var lookup = pagesByPrefix.GetAlternateLookup<ReadOnlySpan<char>>();
        for (var length = 0; length <= key.Length && pages.Count > 0; length++)
        {
            if ((length == 0 || EndsPart(key[length - 1])) && lookup.TryGetValue(key.AsSpan(0, length), out var candidates))
            {
                // A hash set allows removal while it is being enumerated.
                foreach (var item in candidates.Where(item => item.Page.Covered.Contains(key)))
                {
                    item.Evict();
                    evicted.Add(item);
                }
            }
        }
    }

    private T? Use<T>(T? item)
        where T : CacheItem
    {
        if (item is not null)
        {
            budget.Touch(item);
        }

        return item;
    }

    private void Remove(ValueItem item)
    {
        values.Remove(item.Key);
        budget.Remove(item);
    }

    private void Remove(PageItem item)
    {
        pages.Remove((item.Page.Range, item.Page.Limit));
        var siblings = pagesByPrefix[item.Prefix];
        siblings.Remove(item);
        if (siblings.Count == 0)
        {
            pagesByPrefix.Remove(item.Prefix);
        }

        budget.Remove(item);
    }

    private sealed class ValueItem(RowCache cache, string key, byte[]? value, long bytes) : CacheItem(bytes)
    {
        public string Key => key;

        public byte[]? Value => value;

        public override void Evict() => cache.Remove(this);
    }

    private sealed class PageItem(RowCache cache, FetchedPage page, string prefix, long bytes) : CacheItem(bytes)
    {
        public FetchedPage Page => page;

        public string Prefix => prefix;

        public int UnreadUpdates { get; set; }

        public override void Evict() => cache.Remove(this);
    }
}
