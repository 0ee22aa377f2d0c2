namespace Relate.Storage;

/// <summary>What the commits after a position changed. Commits that were never read count as changing everything.</summary>
internal static class History
{
    public static bool Touches(LogPosition since, string key) =>
        Any(since, key, static (entry, key) => entry.Find(key) is not null);

    public static bool Touches(LogPosition since, KeyRange range) =>
        Any(since, range, static (entry, range) => !entry.Within(range).IsEmpty);

    public static bool Touches(LogPosition since, ReadSet reads) =>
        Any(since, reads, static (entry, reads) => reads.IsTouchedBy(entry));

    /// <summary>What the row held at <paramref name="position"/>, given what it was later found to hold.</summary>
    /// <exception cref="StaleReadException">There is a gap in the history.</exception>
    public static byte[]? ValueAt(LogPosition position, string key, byte[]? found)
    {
        for (var step = position.Next; step is not null; step = step.To.Next)
        {
            if (EntryOf(step).Find(key) is { } change)
            {
                return change.Before;
            }
        }

        return found;
    }

    /// <summary>What the rows of the range that have since changed held at <paramref name="position"/>.</summary>
    /// <exception cref="StaleReadException">There is a gap in the history.</exception>
    public static Dictionary<string, byte[]?>? ValuesAt(LogPosition position, KeyRange range)
    {
        Dictionary<string, byte[]?>? values = null;
        for (var step = position.Next; step is not null; step = step.To.Next)
        {
            foreach (var change in EntryOf(step).Within(range))
            {
                (values ??= []).TryAdd(change.Key, change.Before);
            }
        }

        return values;
    }

    private static LogEntry EntryOf(LogStep step) => step.Entry ?? throw new StaleReadException();

    private static bool Any<T>(LogPosition since, T subject, Func<LogEntry, T, bool> touches)
    {
        for (var step = since.Next; step is not null; step = step.To.Next)
        {
            if (step.Entry is null || touches(step.Entry, subject))
            {
                return true;
            }
        }

        return false;
    }
}
