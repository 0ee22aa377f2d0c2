using System.Diagnostics;

namespace Relate.Storage;

/// <summary>
/// Keeps what an instance knows of a workspace in step with the store. Its invariant: the cache holds exactly what the
/// store held at the current position, and that position is never a commit that is still being applied.
/// </summary>
internal sealed class LogFollower
{
    /// <summary>Further behind than this, starting afresh costs less than reading the log.</summary>
    private const int MaxCommitsBehind = 256;
    private const int MaxBytesBehind = 16 * 1024 * 1024;

    private readonly Lock gate = new();
    private readonly Partition partition;
    private readonly CommitLog log;
    private readonly PendingCommits pending;
    private readonly RowCache cache;
    private readonly HeadBids bids;
    private readonly SharedRead<KnownHead> refresh;
    private volatile KnownHead? current;
    private volatile bool expectsCommits;
    private long lastForeignSequence;

    /// <summary>When the latest completed read of the head began, by <see cref="Stopwatch"/>.</summary>
    private long provenAt;

    public LogFollower(Partition partition, CommitLog log, PendingCommits pending, RowCache cache, HeadBids bids)
    {
        this.partition = partition;
        this.log = log;
        this.pending = pending;
        this.cache = cache;
        this.bids = bids;
        refresh = new SharedRead<KnownHead>(ReadHeadAsync);
    }

    /// <summary>Null until the head has been read once.</summary>
    public KnownHead? Current => current;

    /// <summary>The latest commit known to have come from another instance.</summary>
    public long LastForeignSequence => Interlocked.Read(ref lastForeignSequence);

    /// <summary>The commit that this instance is sending. If the head turns out to name it, the log need not be read.</summary>
    public LogEntry? InFlight { get; set; }

    /// <summary>Returns a position no older than the store's head was when this call began.</summary>
    public ValueTask<KnownHead> RefreshAsync(StorageCost cost, CancellationToken cancellationToken) =>
        refresh.ReadAsync(cost, cancellationToken);

    /// <summary>Whether <see cref="Current"/> is known to be no older than the store's head was at that timestamp.</summary>
    public bool IsProvenSince(long timestamp) => Volatile.Read(ref provenAt) > timestamp;

    /// <summary>
    /// As <see cref="RefreshAsync"/>, for when another instance has probably committed. It reads the log and the head at the same
    /// time, which shortens the pause when the writer changes from one instance to another.
    /// </summary>
    public ValueTask<KnownHead> CatchUpAsync(StorageCost cost)
    {
        expectsCommits = true;
        return refresh.ReadAsync(cost, CancellationToken.None);
    }

    /// <summary>Takes in a commit that this instance made on top of <paramref name="from"/> and has applied.</summary>
    public void Publish(LogPosition from, LogEntry entry, Head head, string? etag)
    {
        lock (gate)
        {
            // A refresh may have met the commit first.
            if (from.Next is null)
            {
                current = new KnownHead(Step(from, entry, head, isOwn: true), etag);
            }
        }
    }

    /// <summary>
    /// Caches what was read from the store since <paramref name="since"/>, unless a commit has touched it. The head must
    /// have been checked after those reads, or they could be newer than the current position.
    /// </summary>
    public void Remember(LogPosition since, FetchedRows fetched)
    {
        lock (gate)
        {
            foreach (var (key, value) in fetched.Values)
            {
                if (!History.Touches(since, key))
                {
                    cache.Add(key, value);
                }
            }

            foreach (var page in fetched.Pages.Values)
            {
                if (!History.Touches(since, page.Covered))
                {
                    cache.Add(page);
                }
            }
        }
    }

    /// <remarks>Not cancellable: others share the result, and it may be finishing a commit.</remarks>
    private async ValueTask<KnownHead> ReadHeadAsync(StorageCost cost)
    {
        var (started, before) = (Stopwatch.GetTimestamp(), current);
        var (row, peeked) = expectsCommits && before is not null
            ? await ReadHeadAndLogAsync(before.Sequence, cost).ConfigureAwait(false)
            : (await partition.GetAsync(RowKeys.Head, cost, CancellationToken.None).ConfigureAwait(false), null);
        if (before is not null && row?.ETag == before.ETag)
        {
            Volatile.Write(ref provenAt, started);
            return current!;
        }

        var head = row is null ? Head.Empty : Head.Parse(row.Value);
        var etag = row?.ETag;
        var own = InFlight is { } sent && sent.Id == head.CommitId ? sent : null;
        bids.Observe(row?.Note, head.Sequence);
        if (head.Pending is not null)
        {
            etag = await pending.FinishAsync(head, etag!, own, cost).ConfigureAwait(false);
            head = head with { Pending = null };
        }

        var entries = before is null
            ? null
            : await ReadEntriesAsync(before.Position.Head, head, own, peeked, cost).ConfigureAwait(false);
        lock (gate)
        {
            current = MoveTo(before, head, etag, entries, own);
            Volatile.Write(ref provenAt, started);
            return current;
        }
    }

    private async ValueTask<(Row? Head, IEnumerable<LogEntry>? Peeked)> ReadHeadAndLogAsync(long sequence, StorageCost cost)
    {
        expectsCommits = false;
        var head = partition.GetAsync(RowKeys.Head, cost, CancellationToken.None).AsTask();
        var peeked = log.PeekAsync(sequence, cost);
        await Task.WhenAll(head, peeked).ConfigureAwait(false);
        return (await head.ConfigureAwait(false), await peeked.ConfigureAwait(false));
    }

    /// <returns>The commits that lead from one head to the other, or null if they cannot or should not be read.</returns>
    private async ValueTask<IReadOnlyList<LogEntry>?> ReadEntriesAsync(
        Head from, Head to, LogEntry? own, IEnumerable<LogEntry>? peeked, StorageCost cost)
    {
        var behind = to.Sequence - from.Sequence;
        if (behind is < 0 or > MaxCommitsBehind || (from.Sequence > 0 && from.Epoch != to.Epoch))
        {
            return null;
        }

        if (behind == 0)
        {
            return from.CommitId == to.CommitId ? [] : null;
        }

        if (behind == 1 && own is not null)
        {
            return [own];
        }

        if (peeked?.Take((int)behind).ToList() is { } atHand && LeadsThere(atHand))
        {
            return atHand;
        }

        var entries = await log.ReadAsync(from.Sequence + 1, to.Sequence, MaxBytesBehind, cost, CancellationToken.None)
            .ConfigureAwait(false);
        return LeadsThere(entries) ? entries : null;

        // The workspace may have been restored or made again between the reads of the log and the head, so check the ids.
        bool LeadsThere(IReadOnlyList<LogEntry> commits) =>
            commits.Count == behind && commits[^1].Id == to.CommitId && (from.Sequence > 0 || commits[0].Id == to.Epoch);
    }

    private KnownHead MoveTo(KnownHead? before, Head head, string? etag, IReadOnlyList<LogEntry>? entries, LogEntry? own)
    {
        if (current is null)
        {
            return new KnownHead(new LogPosition(head), etag);
        }

        // This instance committed while the head was being read, so it knows a newer head, unless the workspace was replaced.
        if (current != before && current.Sequence >= head.Sequence
            && (before!.Sequence == 0 || before.Position.Head.Epoch == head.Epoch))
        {
            return current;
        }

        var position = current.Position;
        if (entries is null)
        {
            return new KnownHead(Step(position, null, head, isOwn: false), etag);
        }

        foreach (var entry in entries.Skip((int)(current.Sequence - before!.Sequence)))
        {
            var next = entry.Id == head.CommitId ? head : position.Head.After(entry);
            position = Step(position, entry, next, entry.Id == own?.Id);
        }

        return new KnownHead(position, etag);
    }

    /// <remarks>The step is linked before the cache changes, so whoever reads a new value also finds its commit.</remarks>
    private LogPosition Step(LogPosition from, LogEntry? entry, Head head, bool isOwn)
    {
        var position = from.Advance(entry, head);
        if (entry is null)
        {
            cache.Clear();
        }
        else
        {
            cache.Apply(entry, keepRecords: isOwn);
        }

        if (!isOwn)
        {
            Interlocked.Exchange(ref lastForeignSequence, head.Sequence);
        }

        return position;
    }
}
