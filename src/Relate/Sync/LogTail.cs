using Relate.Engine;
using Relate.Storage;

namespace Relate.Sync;

/// <summary>The commits that a reader has yet to pass, up to the state that is being read.</summary>
/// <param name="work">A snapshot.</param>
/// <param name="passed">The last commit that the reader has passed.</param>
/// <param name="remembered">Where the reader waited. The commits that followed are linked to it, and need no read.</param>
internal sealed class LogTail(UnitOfWork work, long passed, LogPosition? remembered)
{
    private const int CommitsInARead = 64;
    private const int BytesInARead = 4 * 1024 * 1024;

    /// <summary>Bounds one page's work when little of the log is the caller's to see.</summary>
    private const int ReadsForAPage = 16;

    /// <summary>Further behind than this, starting again costs less than reading the whole tail for each page.</summary>
    private const int ReadsForAll = 64;

    public long Last => work.Transaction.Start.Head.Sequence;

    /// <summary>The commits in order. It may stop short of the last.</summary>
    /// <exception cref="SyncExpiredException">One of them has been trimmed.</exception>
    public IAsyncEnumerable<(long Sequence, LogEntry Commit)> ReadSomeAsync() => ReadAsync(ReadsForAPage);

    /// <exception cref="SyncExpiredException">One of them has been trimmed, or there are too many.</exception>
    public async IAsyncEnumerable<(long Sequence, LogEntry Commit)> ReadAllAsync()
    {
        var reached = passed;
        await foreach (var next in ReadAsync(ReadsForAll).ConfigureAwait(false))
        {
            reached = next.Sequence;
            yield return next;
        }

        if (reached < Last)
        {
            throw new SyncExpiredException(
                "This token is too far behind to tell which relationships and list entries were yours.");
        }
    }

    private async IAsyncEnumerable<(long Sequence, LogEntry Commit)> ReadAsync(int maxReads)
    {
        var sequence = passed;
        var step = remembered?.Head.Sequence == passed ? remembered.Next : null;
        for (; sequence < Last && step?.Entry is { } known; step = step.To.Next)
        {
            yield return (++sequence, known);
        }

        for (var reads = 0; sequence < Last && reads < maxReads; reads++)
        {
            foreach (var commit in await ReadStoredAsync(sequence + 1).ConfigureAwait(false))
            {
                yield return (++sequence, commit);
            }
        }
    }

    private async ValueTask<IReadOnlyList<LogEntry>> ReadStoredAsync(long first)
    {
        var commits = await ReadUpToAsync(Math.Min(Last, first + CommitsInARead - 1), BytesInARead).ConfigureAwait(false);

        // Nothing comes back for a commit that is gone, and also for one that is over the budget by itself.
        commits = commits.Count > 0 ? commits : await ReadUpToAsync(first, long.MaxValue).ConfigureAwait(false);
        return commits.Count > 0 ? commits : throw new SyncExpiredException("The changes since this token are no longer kept.");

        ValueTask<IReadOnlyList<LogEntry>> ReadUpToAsync(long last, long maxBytes) =>
            work.Session.Workspace.Storage.Log.ReadAsync(
            first, last, maxBytes, work.Transaction.Cost, work.Transaction.CancellationToken);
    }
}
