namespace Relate.Storage;

/// <summary>The rows that a transaction means to change, with a journal so that a failed step can be taken back.</summary>
internal sealed class WriteSet
{
    private readonly OrderedDictionary<string, RowChange> changes = [];
    private readonly List<(string Key, RowChange? Earlier)> journal = [];
    private readonly Dictionary<string, long> growth = [];

    /// <summary>Built by the first scan that needs it, since most transactions only write.</summary>
    private SortedSet<string>? sortedKeys;

    /// <summary>How many records are changed.</summary>
    public int Records { get; private set; }

    /// <summary>The old and new values together, without the copies in index rows.</summary>
    public long Bytes { get; private set; }

    /// <summary>A point that <see cref="RollBack"/> can return to.</summary>
    public int Savepoint => journal.Count;

    public RowChange? Find(string key) => changes.GetValueOrDefault(key);

    public long GrowthOf(string objectName) => growth.GetValueOrDefault(objectName);

    public void Write(string key, byte[]? before, byte[]? after)
    {
        var earlier = Find(key);
        journal.Add((key, earlier));
        Set(key, earlier, new RowChange(key, earlier is null ? before : earlier.Before, after));
    }

    public void RollBack(int savepoint)
    {
        for (var index = journal.Count - 1; index >= savepoint; index--)
        {
            var (key, earlier) = journal[index];
            Set(key, Find(key), earlier);
            journal.RemoveAt(index);
        }
    }

    /// <summary>Lays the new values of the rows in a range over <paramref name="values"/>.</summary>
    public void Overlay(KeyRange range, ref Dictionary<string, byte[]?>? values)
    {
        if (changes.Count == 0 || range.IsEmpty)
        {
            return;
        }

        sortedKeys ??= new SortedSet<string>(changes.Keys, StringComparer.Ordinal);
        foreach (var key in sortedKeys.GetViewBetween(range.From, range.To).Where(range.Contains))
        {
            (values ??= [])[key] = changes[key].After;
        }
    }

    /// <summary>The changes that leave a row different from how it was found.</summary>
    public IReadOnlyList<RowChange> ToList() => changes.Count == 0 ? [] : [.. changes.Values.Where(IsEffective)];

    private static bool IsEffective(RowChange change) =>
        change.Growth != 0 || !change.Before.AsSpan().SequenceEqual(change.After);

    private void Set(string key, RowChange? from, RowChange? to)
    {
        Tally(from, -1);
        Tally(to, 1);
        if (to is null)
        {
            changes.Remove(key);
            sortedKeys?.Remove(key);
        }
        else
        {
            changes[key] = to;
            sortedKeys?.Add(key);
        }
    }

    private void Tally(RowChange? change, int sign)
    {
        if (change is null || change.Key.StartsWith(RowKeys.IndexPrefix, StringComparison.Ordinal))
        {
            return;
        }

        Bytes += sign * ((change.Before?.Length ?? 0) + (change.After?.Length ?? 0));
        if (RowKeys.ObjectOf(change.Key) is { } objectName)
        {
            Records += sign;
            growth[objectName] = GrowthOf(objectName) + (sign * change.Growth);
        }
    }
}
