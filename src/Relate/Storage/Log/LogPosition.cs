namespace Relate.Storage;

/// <summary>
/// A point in a workspace's history, linked forward to what this instance has since learned. A transaction holds the
/// position that it began at, so the commits that it must be checked against stay in memory exactly as long as it does.
/// </summary>
internal sealed class LogPosition(Head head)
{
    private volatile LogStep? next;

    public Head Head => head;

    /// <summary>Null for the latest position known.</summary>
    public LogStep? Next => next;

    public LogPosition Advance(LogEntry? entry, Head to)
    {
        var step = new LogStep(entry, new LogPosition(to));
        next = step;
        return step.To;
    }
}

/// <summary>The way from one position to the next.</summary>
/// <param name="Entry">The commit, or null for a gap: commits that were not read, and so may have changed anything.</param>
/// <param name="To">Where it leads.</param>
internal sealed record LogStep(LogEntry? Entry, LogPosition To);

/// <summary>The latest position that an instance knows, with the ETag that the next commit must find.</summary>
internal sealed record KnownHead(LogPosition Position, string? ETag)
{
    public long Sequence => Position.Head.Sequence;
}
