namespace Relate.Storage;

internal enum TransactionMode
{
    /// <summary>Reads the latest rows, and commits only if no other commit has changed them since it began.</summary>
    Write,

    /// <summary>Reads the latest rows, and runs again if at its end a commit turns out to have changed them.</summary>
    Read,

    /// <summary>
    /// Reads the workspace as it was at the start: each read is followed by a head check and undoes later commits.
    /// </summary>
    Snapshot,
}

/// <summary>Rows in key order, more or fewer than were asked for, and what is left of the range, or null.</summary>
internal readonly record struct ScanPage(IReadOnlyList<KeyedValue> Rows, KeyRange? Rest);

/// <summary>
/// One attempt at a transaction: it notes what it reads, buffers what it writes, and sees its own writes. Reads may run
/// side by side; a write must not run beside anything else.
/// </summary>
internal sealed class Transaction(
    WorkspaceStorage storage, LogPosition start, TransactionMode mode, StorageCost cost, CancellationToken cancellationToken)
{
    /// <summary>How many reads of one transaction are under way at once.</summary>
    public const int ReadWidth = 16;

    private readonly Lock gate = new();
    private FetchedRows? fetched;
    private WriteSet? writes;

    /// <summary>In a <see cref="Chain"/>, the writes of the transactions before this one, which are not committed yet.</summary>
    private WriteSet? earlier;
    private Footprint footprint;
    private Dictionary<string, string>? tags;
    private Dictionary<string, long>? recounts;

    public LogPosition Start => start;

    public TransactionMode Mode => mode;

    public StorageCost Cost => cost;

    public CancellationToken CancellationToken => cancellationToken;

    /// <summary>Null unless a data migration keeps some rows out of reach.</summary>
    public Fence? Fence { get; set; }

    /// <summary>A row that it changes and that many others may be changing too. See <see cref="HotRows"/>.</summary>
    public string? HotKey { get; set; }

    public ref Footprint Footprint => ref footprint;

    public ReadSet Reads { get; } = new();

    public WriteSet Writes => writes ??= new WriteSet();

    /// <summary>Stored with the transaction's changes in the log.</summary>
    public Dictionary<string, string> Tags => tags ??= [];

    /// <summary>True once a commit is known to have changed something that this transaction read.</summary>
    public bool IsStale
    {
        get
        {
            lock (gate)
            {
                return History.Touches(start, Reads);
            }
        }
    }

    /// <summary>
    /// The next attempt, as the next member of a chain. It keeps the rows that this one fetched and no commit has changed since,
    /// because all the chain would wait while it fetched them again.
    /// </summary>
    public Transaction Following(Chain chain)
    {
        var next = new Transaction(storage, storage.Follower.Current!.Position, mode, cost, cancellationToken);
        next.earlier = chain.Writes;
        lock (gate)
        {
            foreach (var (key, value) in fetched?.Values.Where(row => !History.Touches(start, row.Key)) ?? [])
            {
                (next.fetched ??= new FetchedRows()).Add(key, value);
            }
        }

        return next;
    }

    public ValueTask<byte[]?> GetAsync(string key)
    {
        Fence?.CheckRead(key);
        lock (gate)
        {
            // A snapshot is never checked against later commits, and may read a whole workspace.
            if (mode != TransactionMode.Snapshot)
            {
                Reads.Add(key);
            }

            if ((writes?.Find(key) ?? earlier?.Find(key)) is { } written)
            {
                return new(written.After);
            }

            byte[]? value = null;
            if (fetched?.Values.TryGetValue(key, out value) is true || storage.Cache.TryGet(key, out value))
            {
                footprint.Add(Footprint.Of(key, value));
                return new(AsOfStart(key, value));
            }
        }

        return FetchAsync(key);
    }

    public async ValueTask<ScanPage> ScanAsync(KeyRange range, int limit)
    {
        if (range.IsEmpty)
        {
            return new ScanPage([], null);
        }

        Fence?.CheckRead(range);
        if (!storage.Cache.TryGet(range, limit, out var page))
        {
            page = FetchedBefore(range, limit) ?? await FetchAsync(range, limit).ConfigureAwait(false);
        }

        footprint.Add(page.Rows);
        lock (gate)
        {
            return Observe(page.Rows, page.Covered, page.Rest);
        }
    }

    /// <summary>Scans a range that held nothing when the transaction began, without asking the store.</summary>
    public ScanPage ScanKnownEmpty(KeyRange range)
    {
        Fence?.CheckRead(range);
        lock (gate)
        {
            return Observe([], range, null);
        }
    }

    /// <summary>How many records an object has. The transaction then depends on all of them.</summary>
    public long Count(string objectName)
    {
        var records = KeyRange.StartingWith(RowKeys.Records(objectName));
        Fence?.CheckRead(records);
        lock (gate)
        {
            Reads.Add(records);
            var stored = start.Head.Counts.GetValueOrDefault(objectName);
            return stored + (earlier?.GrowthOf(objectName) ?? 0) + (writes?.GrowthOf(objectName) ?? 0);
        }
    }

    /// <summary>Sets or deletes a row.</summary>
    /// <param name="key">The row.</param>
    /// <param name="before">What it holds now: as read, or as follows from a record that was read. Null if it is new.</param>
    /// <param name="after">JSON, or null to delete it.</param>
    public void Write(string key, byte[]? before, byte[]? after)
    {
        if (mode != TransactionMode.Write)
        {
            throw new InvalidOperationException("A read-only transaction cannot write.");
        }

        Fence?.CheckWrite(key);

        // A change is also kept in the read set, the journal and the log entry.
        footprint.Add(Footprint.Of(key, after) + (2 * Footprint.Of(key, null)));
        Reads.Add(key);
        Writes.Write(key, before, after);
    }

    /// <summary>Replaces the head's count of an object, in a transaction that has read all its records and writes none.</summary>
    public void Recount(string objectName, long count) => (recounts ??= [])[objectName] = count;

    /// <returns>Null if the transaction changes nothing.</returns>
    public LoggedTransaction? ToLogged()
    {
        var changes = writes?.ToList() ?? [];
        return changes.Count == 0 && recounts is null
            ? null
            : new LoggedTransaction(changes, tags ?? LoggedTransaction.NoTags, recounts ?? LoggedTransaction.NoRecounts);
    }

    /// <summary>Hands what was read to the cache. The head must have been checked since the last read.</summary>
    public void ShareReads()
    {
        lock (gate)
        {
            if (fetched is not null)
            {
                storage.Follower.Remember(start, fetched);
            }
        }
    }

    private async ValueTask<byte[]?> FetchAsync(string key)
    {
        var value = (await storage.Partition.GetAsync(key, cost, cancellationToken).ConfigureAwait(false))?.Value;
        footprint.Add(Footprint.Of(key, value));
        await CheckHeadAsync().ConfigureAwait(false);
        lock (gate)
        {
            (fetched ??= new FetchedRows()).Add(key, value);
            return AsOfStart(key, value);
        }
    }

    /// <summary>A query that tries several plans asks for some pages more than once.</summary>
    private FetchedPage? FetchedBefore(KeyRange range, int limit)
    {
        lock (gate)
        {
            return fetched?.Pages.GetValueOrDefault((range, limit));
        }
    }

    private async ValueTask<FetchedPage> FetchAsync(KeyRange range, int limit)
    {
        // A commit has changed what this long scan read, so it will run again as a snapshot anyway. Stop it now.
        if (mode == TransactionMode.Read && limit == TableLimits.PageRows && IsStale)
        {
            throw new StaleReadException();
        }

        var rows = await storage.Partition.ScanAsync(range, limit, cost, cancellationToken).ConfigureAwait(false);
        await CheckHeadAsync().ConfigureAwait(false);
        var page = new FetchedPage(range, limit, rows);
        lock (gate)
        {
            (fetched ??= new FetchedRows()).Add(page);
            return page;
        }
    }

    /// <summary>A snapshot must know of every commit that a read may have seen, in order to undo it.</summary>
    private async ValueTask CheckHeadAsync()
    {
        if (mode == TransactionMode.Snapshot)
        {
            await storage.Follower.RefreshAsync(cost, cancellationToken).ConfigureAwait(false);
        }
    }

    private byte[]? AsOfStart(string key, byte[]? found) =>
        mode == TransactionMode.Snapshot ? History.ValueAt(start, key, found) : found;

    private ScanPage Observe(KeyedValue[] rows, KeyRange covered, KeyRange? rest)
    {
        Reads.Add(covered);
        var overrides = mode == TransactionMode.Snapshot ? History.ValuesAt(start, covered) : null;
        earlier?.Overlay(covered, ref overrides);
        writes?.Overlay(covered, ref overrides);
        if (overrides is null)
        {
            return new ScanPage(rows, rest);
        }

        var changes = overrides.Select(row => new RowChange(row.Key, Before: null, row.Value))
            .OrderBy(change => change.Key, StringComparer.Ordinal);
        return new ScanPage(KeyedValue.Merge(rows, [.. changes]), rest);
    }
}
