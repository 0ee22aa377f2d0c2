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

    /// <summary>True after a commit larger than <see cref="BytesInARead"/>. The page ends there, to bound its memory.</summary>
    private bool hasMetHugeCommit;

    public long Last => work.Transaction.Start.Head.Sequence;

    /// <summary>The commits in order. It may stop short of the last.</summary>
    /// <exception cref="SyncExpiredException">One of them has been trimmed.</exception>
    public IAsyncEnumerable<(long Sequence, LogEntry Commit)> ReadSomeAsync() => ReadAsync(isForAPage: true);

    /// <exception cref="SyncExpiredException">One of them has been trimmed, or there are too many.</exception>
    public async IAsyncEnumerable<(long Sequence, LogEntry Commit)> ReadAllAsync()
    {
        var reached = passed;
        await foreach (var next in ReadAsync(isForAPage: false).ConfigureAwait(false))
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

    private async IAsyncEnumerable<(long Sequence, LogEntry Commit)> ReadAsync(bool isForAPage)
    {
        var sequence = passed;
        var step = remembered?.Head.Sequence == passed ? remembered.Next : null;
        for (; sequence < Last && step?.Entry is { } known; step = step.To.Next)
        {
            yield return (++sequence, known);
        }

        var maxReads = isForAPage ? ReadsForAPage : ReadsForAll;
        for (var reads = 0; sequence < Last && reads < maxReads && !(isForAPage && hasMetHugeCommit); reads++)
        {
            foreach (var commit in await ReadStoredAsync(sequence + 1).ConfigureAwait(false))
            {
                yield return (++sequence, commit);
            }
        }
    }

    private async ValueTask<IReadOnlyList<LogEntry>> ReadStoredAsync(long first)
    {
        var (log, transaction) = (work.Session.Workspace.Storage.Log, work.Transaction);
        var commits = await ReadUpToAsync(Math.Min(Last, first + CommitsInARead - 1), BytesInARead).ConfigureAwait(false);

        // Nothing comes back for a commit that is gone, and also for one that is over the budget by itself.
        if (commits.Count > 0)
        {
            transaction.Footprint.Add(commits.SelectMany(commit => commit.Transactions).SelectMany(logged => logged.Changes)
                .Sum(change => Footprint.Of(change.Key, change.Before) + Footprint.Of(change.Key, change.After)));
        }
        else if (await log.ReadHeaderAsync(first, transaction.Cost, transaction.CancellationToken).ConfigureAwait(false)
            is { Parts: var parts })
        {
            hasMetHugeCommit = true;
            transaction.Footprint.Add((long)parts * TableLimits.ValueBytes);
            commits = await ReadUpToAsync(first, long.MaxValue).ConfigureAwait(false);
        }

        return commits.Count > 0 ? commits : throw new SyncExpiredException("The changes since this token are no longer kept.");

        ValueTask<IReadOnlyList<LogEntry>> ReadUpToAsync(long last, long maxBytes) =>
            log.ReadAsync(first, last, maxBytes, transaction.Cost, transaction.CancellationToken);
    }
}
