using Relate.Storage;

namespace Relate.Sync;

/// <summary>The commits that a reader has yet to pass, up to where a transaction began.</summary>
/// <param name="log">The stored log.</param>
/// <param name="transaction">Gives the last commit, and bears the cost.</param>
/// <param name="remembered">Where the reader waited. The commits that followed are linked to it, and need no read.</param>
internal sealed class LogTail(CommitLog log, Transaction transaction, LogPosition? remembered)
{
    private const int CommitsInARead = 64;
    private const int BytesInARead = 4 * 1024 * 1024;

    /// <summary>Bounds one request's work when little of the log is the caller's to see.</summary>
    private const int MaxReads = 16;

    private long Last => transaction.Start.Head.Sequence;

    /// <summary>The commits after <paramref name="sequence"/>, in order. It may stop short of the last.</summary>
    /// <exception cref="SyncExpiredException">The next commit has been trimmed.</exception>
    public async IAsyncEnumerable<LogEntry> AfterAsync(long sequence)
    {
        var step = remembered?.Head.Sequence == sequence ? remembered.Next : null;
        for (; sequence < Last && step?.Entry is { } known; step = step.To.Next)
        {
            sequence++;
            yield return known;
        }

        for (var reads = 0; sequence < Last && reads < MaxReads; reads++)
        {
            foreach (var entry in await ReadAsync(sequence + 1).ConfigureAwait(false))
            {
                sequence++;
                yield return entry;
            }
        }
    }

    private async ValueTask<IReadOnlyList<LogEntry>> ReadAsync(long first)
    {
        var entries = await ReadAsync(first, Math.Min(Last, first + CommitsInARead - 1), BytesInARead).ConfigureAwait(false);

        // Nothing comes back for a commit that is gone, and also for one that is over the budget by itself.
        entries = entries.Count > 0 ? entries : await ReadAsync(first, first, long.MaxValue).ConfigureAwait(false);
        return entries.Count > 0 ? entries : throw new SyncExpiredException("The changes since this token are no longer kept.");
    }

    private ValueTask<IReadOnlyList<LogEntry>> ReadAsync(long first, long last, long maxBytes) =>
        log.ReadAsync(first, last, maxBytes, transaction.Cost, transaction.CancellationToken);
}
