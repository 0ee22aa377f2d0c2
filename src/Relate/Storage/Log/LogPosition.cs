namespace Relate.Storage;

/// <summary>
/// A commit in a workspace's history, linked forward to the later ones that this instance knows. A transaction holds the position
/// at which it began, so the commits that it must be checked against stay in memory until it ends.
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

/// <summary>
/// The link to the next position. A null entry is a gap: commits that were not read, and may have changed any row.
/// </summary>
internal sealed record LogStep(LogEntry? Entry, LogPosition To);

/// <summary>The latest position that an instance knows, with the ETag that the next commit must find.</summary>
internal sealed record KnownHead(LogPosition Position, string? ETag)
{
    public long Sequence => Position.Head.Sequence;
}
