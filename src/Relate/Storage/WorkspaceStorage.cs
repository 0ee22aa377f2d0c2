using System.Diagnostics;

namespace Relate.Storage;

/// <summary>
/// One workspace's rows, log and cache, as one instance sees them. Every transaction runs here, and runs again if a commit
/// changes what it read.
/// </summary>
internal sealed class WorkspaceStorage
{
    /// <summary>After this many conflicts a transaction stops racing the others and waits for a turn of its own.</summary>
    private const int ConflictsBeforeTurn = 2;

    /// <summary>A transaction can meet a conflict even in its own turn. After this many attempts it is given up.</summary>
    private const int MaxAttempts = 24;

    private readonly Committer committer;
    private readonly HotRows hotRows;

    public WorkspaceStorage(ITableStore store, string name, CacheBudget budget, TimeProvider time)
    {
        var bids = new HeadBids();
        Partition = new Partition(store, name);
        Log = new CommitLog(Partition);
        Cache = new RowCache(budget);

        var pending = new PendingCommits(Partition, Log, bids);
        Follower = new LogFollower(Partition, Log, pending, Cache, bids);
        var sender = new CommitSender(Partition, Log, Follower, pending, time);
        committer = new Committer(Follower, new TurnTaking(Partition, Follower, bids), sender, time);
        hotRows = new HotRows(committer);
    }

    public string Name => Partition.Name;

    public Partition Partition { get; }

    public CommitLog Log { get; }

    public RowCache Cache { get; }

    public LogFollower Follower { get; }

    /// <summary>
    /// Runs <paramref name="read"/> on one state of the workspace, no older than this call. It usually runs once and
    /// costs one head read; if a commit overtakes it, it runs again on a snapshot.
    /// </summary>
    public async ValueTask<T> ReadAsync<T>(
        Func<Transaction, ValueTask<T>> read, StorageCost cost, CancellationToken cancellationToken)
    {
        var known = Follower.Current ?? await Follower.RefreshAsync(cost, cancellationToken).ConfigureAwait(false);
        var mode = TransactionMode.Read;
        for (var attempt = 0; attempt < MaxAttempts; attempt++, mode = TransactionMode.Snapshot)
        {
            var transaction = new Transaction(this, known.Position, mode, cost, cancellationToken);
            try
            {
                var (holds, result) = await AttemptAsync(transaction, read, turn: null).ConfigureAwait(false);
                if (holds)
                {
                    return result;
                }

                known = Follower.Current!;
            }
            catch (StaleReadException)
            {
                known = await Follower.RefreshAsync(cost, cancellationToken).ConfigureAwait(false);
            }
        }

        throw TooBusy();
    }

    /// <summary>
    /// Runs <paramref name="read"/> on a snapshot from the first attempt, which suits work that reads much of the workspace.
    /// <paramref name="isHeadFresh"/> skips the first read of the head, for code that has just read it.
    /// </summary>
    public async ValueTask<T> ReadSnapshotAsync<T>(
        Func<Transaction, ValueTask<T>> read, bool isHeadFresh, StorageCost cost, CancellationToken cancellationToken)
    {
        for (var attempt = 0; attempt < MaxAttempts; attempt++)
        {
            var known = isHeadFresh && attempt == 0
                ? Follower.Current!
                : await Follower.RefreshAsync(cost, cancellationToken).ConfigureAwait(false);
            try
            {
                return await read(new Transaction(this, known.Position, TransactionMode.Snapshot, cost, cancellationToken))
                    .ConfigureAwait(false);
            }
            catch (StaleReadException)
            {
                // The history has a gap, so this snapshot cannot be kept up. A later one may be.
            }
        }

        throw TooBusy();
    }

    /// <summary>
    /// Runs <paramref name="write"/> and commits it, unless something that it read has changed: then it runs again.
    /// </summary>
    public async ValueTask<T> WriteAsync<T>(
        Func<Transaction, ValueTask<T>> write, StorageCost cost, CancellationToken cancellationToken)
    {
        var known = Follower.Current ?? await Follower.RefreshAsync(cost, cancellationToken).ConfigureAwait(false);
        var took = TimeSpan.Zero;
        for (var attempt = 0; attempt < MaxAttempts; attempt++)
        {
            using var turn = attempt < ConflictsBeforeTurn
                ? null
                : await committer.TakeTurnAsync(took, Follower.LastForeignSequence > known.Sequence, cancellationToken)
                    .ConfigureAwait(false);

            cancellationToken.ThrowIfCancellationRequested();
            known = Follower.Current!;
            var started = Stopwatch.GetTimestamp();
            var transaction = new Transaction(this, known.Position, TransactionMode.Write, cost, cancellationToken);
            var (holds, result) = await AttemptAsync(transaction, write, turn).ConfigureAwait(false);
            if (holds)
            {
                return result;
            }

            took = Stopwatch.GetElapsedTime(started);
            Instruments.CountRerun();
        }

        throw TooBusy();
    }

    private static StoreUnavailableException TooBusy() =>
        new("Other writes kept changing what this transaction read, so it was given up. Nothing was changed; try again.");

    private async ValueTask<(bool Holds, T Result)> AttemptAsync<T>(
        Transaction transaction, Func<Transaction, ValueTask<T>> work, Turn? turn)
    {
        var started = Stopwatch.GetTimestamp();
        T result;
        try
        {
            result = await work(transaction).ConfigureAwait(false);
        }
        catch (Exception error) when (IsResult(error, transaction))
        {
            // An error such as "not found" may come from stale cached rows, so it is thrown only if the reads still hold.
            if (await ConfirmAsync(transaction).ConfigureAwait(false))
            {
                throw;
            }

            return (false, default!);
        }

        if (transaction.ToLogged() is not { } logged)
        {
            return (await ConfirmAsync(transaction).ConfigureAwait(false), result);
        }

        using var span = Instruments.StartChild("commit");
        var request = new CommitRequest(transaction, logged);
        bool committed;
        if (turn is null && transaction.HotKey is not null)
        {
            (committed, result) = await CommitInChainAsync(request, result, work, Stopwatch.GetElapsedTime(started))
                .ConfigureAwait(false);
        }
        else if (committed = await committer.CommitAsync(request, turn).ConfigureAwait(false))
        {
            transaction.ShareReads();
        }

        span?.SetTag("relate.committed", committed);
        return (committed, result);
    }

    /// <summary>
    /// Commits a transaction that changes a hot row, running it again after those that are ahead of it in line. Such a run sees
    /// writes that may never be committed, so its result counts only if the whole chain is.
    /// </summary>
    private async ValueTask<(bool Committed, T Result)> CommitInChainAsync<T>(
        CommitRequest request, T result, Func<Transaction, ValueTask<T>> work, TimeSpan took)
    {
        var transaction = request.Transactions.Single();
        for (var conflicts = 0; conflicts < MaxAttempts && !request.GoesAlone && transaction.HotKey is { } key; conflicts++)
        {
            using var turn = new Turn(took, Follower.LastForeignSequence > transaction.Start.Head.Sequence);
            var place = new HotRows.Place(request, took, turn, HoldsOthers: conflicts >= ConflictsBeforeTurn);
            hotRows.Join(key, place);
            await turn.Granted.WaitAsync(transaction.CancellationToken).ConfigureAwait(false);

            var (chain, run) = (place.Chain!, request);
            if (conflicts > 0 || !chain.IsEmpty || request.IsStale)
            {
                transaction = transaction.Following(chain);
                (run, result) = await TryRunAsync(transaction, work).ConfigureAwait(false);
            }

            if (run is null || !turn.TrySubmit(run))
            {
                // An ordinary attempt decides, once it can see what became of the chain.
                turn.Dispose();
                await chain.Ended.ConfigureAwait(false);
                break;
            }

            request = run;
            if (await request.Outcome.ConfigureAwait(false))
            {
                transaction.ShareReads();
                return (true, result);
            }

            Instruments.CountRerun();
        }

        return (false, default!);
    }

    /// <returns>No request if the work was refused or changed nothing.</returns>
    private static async ValueTask<(CommitRequest? Request, T Result)> TryRunAsync<T>(
        Transaction transaction, Func<Transaction, ValueTask<T>> work)
    {
        try
        {
            var result = await work(transaction).ConfigureAwait(false);
            return (transaction.ToLogged() is { } logged ? new CommitRequest(transaction, logged) : null, result);
        }
        catch (Exception error) when (!IsInterruption(error))
        {
            // The error may tell of writes that are never committed, so not even a caller who has cancelled gets it.
            transaction.CancellationToken.ThrowIfCancellationRequested();
            return default;
        }
    }

    private static bool IsResult(Exception error, Transaction transaction) =>
        !IsInterruption(error) && !transaction.CancellationToken.IsCancellationRequested;

    private static bool IsInterruption(Exception error) =>
        error is StaleReadException or ShareOutgrownException or StoreUnavailableException;

    private async ValueTask<bool> ConfirmAsync(Transaction transaction)
    {
        // Everything came from the cache, and another request has read the head since this one arrived: that check will do.
        if (transaction.Cost is { Calls: 0, ArrivedAt: { } arrivedAt } && Follower.IsProvenSince(arrivedAt))
        {
            transaction.Cost.Add(callCount: 1, rowCount: 1);
        }
        else if (transaction.Mode != TransactionMode.Snapshot)
        {
            await Follower.RefreshAsync(transaction.Cost, transaction.CancellationToken).ConfigureAwait(false);
        }

        transaction.ShareReads();
        return transaction.Mode == TransactionMode.Snapshot || !transaction.IsStale;
    }
}
