using System.Collections.ObjectModel;

namespace Relate.Storage;

/// <summary>A row before and after a commit. Values are JSON; null means that there is no row.</summary>
internal sealed record RowChange(string Key, byte[]? Before, byte[]? After)
{
    /// <summary>1 for a new row, -1 for a deleted one, otherwise 0.</summary>
    public int Growth => (After is null ? 0 : 1) - (Before is null ? 0 : 1);

    public RowWrite ToWrite() =>
        After is null ? RowWrite.Delete(Key) : RowWrite.Put(Key, After) with { IsLikelyNew = Before is null };
}

/// <summary>What one transaction wrote.</summary>
/// <param name="Changes">The rows, in the order of their first write.</param>
/// <param name="Tags">Facts about the transaction for those who read the log.</param>
/// <param name="Recounts">Record counts that replace the head's, to repair them.</param>
internal sealed record LoggedTransaction(
    IReadOnlyList<RowChange> Changes,
    IReadOnlyDictionary<string, string> Tags,
    IReadOnlyDictionary<string, long> Recounts)
{
    public static IReadOnlyDictionary<string, string> NoTags => ReadOnlyDictionary<string, string>.Empty;

    public static IReadOnlyDictionary<string, long> NoRecounts => ReadOnlyDictionary<string, long>.Empty;
}

/// <summary>
/// One commit: transactions that wrote different rows. It holds each row's old and new value, so any instance can finish a large
/// commit from it, a snapshot can undo it, and events can be made from it.
/// </summary>
internal sealed class LogEntry
{
    private readonly RowChange[] changes;

    public LogEntry(string id, DateTimeOffset at, IReadOnlyList<LoggedTransaction> transactions)
    {
        Id = id;
        At = at;
        Transactions = transactions;
        changes = [.. transactions.SelectMany(transaction => transaction.Changes)];
        Array.Sort(changes, static (left, right) => string.CompareOrdinal(left.Key, right.Key));
    }

    public string Id { get; }

    public DateTimeOffset At { get; }

    public IReadOnlyList<LoggedTransaction> Transactions { get; }

    /// <summary>Every change in key order, which is also the order in which a large commit is applied.</summary>
    public ReadOnlySpan<RowChange> Changes => changes;

    public IEnumerable<KeyValuePair<string, long>> Recounts => Transactions.SelectMany(transaction => transaction.Recounts);

    public RowChange? Find(string key)
    {
        var index = FirstAtOrAbove(key);
        return index < changes.Length && changes[index].Key == key ? changes[index] : null;
    }

    public ReadOnlySpan<RowChange> Within(KeyRange range) =>
        range.IsEmpty ? [] : changes.AsSpan(FirstAtOrAbove(range.From)..FirstAtOrAbove(range.To));

    private int FirstAtOrAbove(string key)
    {
        var index = changes.AsSpan().BinarySearch(new KeySearch(key));
        return index < 0 ? ~index : index;
    }

    private readonly struct KeySearch(string key) : IComparable<RowChange>
    {
        public int CompareTo(RowChange? other) => string.CompareOrdinal(key, other?.Key);
    }
}
