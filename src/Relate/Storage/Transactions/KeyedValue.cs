namespace Relate.Storage;

/// <summary>A row as a transaction sees it.</summary>
internal readonly record struct KeyedValue(string Key, byte[] Value)
{
    /// <summary>
    /// Applies puts and deletes to the rows of a range, up to a limit. Both lists and the result are in key order.
    /// </summary>
    public static KeyedValue[] Merge(ReadOnlySpan<KeyedValue> rows, ReadOnlySpan<RowChange> changes, int limit = int.MaxValue)
    {
        var merged = new List<KeyedValue>(Math.Min(rows.Length + changes.Length, limit));
        while (merged.Count < limit && !(rows.IsEmpty && changes.IsEmpty))
        {
            var order = changes.IsEmpty ? -1 : rows.IsEmpty ? 1 : string.CompareOrdinal(rows[0].Key, changes[0].Key);
            if (order < 0)
            {
                merged.Add(rows[0]);
            }
            else if (changes[0].After is { } value)
            {
                merged.Add(new KeyedValue(changes[0].Key, value));
            }

            rows = order <= 0 ? rows[1..] : rows;
            changes = order >= 0 ? changes[1..] : changes;
        }

        return [.. merged];
    }
}
