using Relate.Model;
using Relate.Storage;

namespace Relate.Engine;

/// <summary>
/// One caller's use of one workspace. Each call is a serializable transaction whose function may run more than once, so
/// it must have no effects of its own.
/// </summary>
internal sealed record Session(RelateEngine Engine, OpenWorkspace Workspace, Caller Caller)
{
    public string WorkspaceName => Workspace.Storage.Name;

    /// <summary>The scope that the request came in through, if any.</summary>
    public ScopeSchema? Scope { get; init; }

    public ISchemaGate Gate { get; init; } = Engine.Gate;

    /// <summary>What the features do in each of this session's writes.</summary>
    public WriteSteps Steps { get; init; } = Engine.Steps;

    public StorageCost Cost { get; init; } = new();

    /// <summary>Set by a host that bounds the memory of its requests.</summary>
    public IMemoryShare? Memory { get; set; }

    /// <summary>The same workspace and cost, with nothing out of reach.</summary>
    public Session AsTrusted() => this with { Caller = Caller.Trusted, Scope = null };

    public ValueTask<T> ReadAsync<T>(Func<UnitOfWork, ValueTask<T>> read, CancellationToken cancellationToken) =>
        RunAsync(TransactionMode.Read, read, cancellationToken);

    /// <summary>Reads one state of the workspace however long it takes, at the price of a head check for each read.</summary>
    public ValueTask<T> ReadSnapshotAsync<T>(Func<UnitOfWork, ValueTask<T>> read, CancellationToken cancellationToken) =>
        RunAsync(TransactionMode.Snapshot, read, cancellationToken);

    /// <summary>
    /// Reads a snapshot without reading the head first, for code that has just polled it. It makes no storage call if the cache
    /// holds all that it reads.
    /// </summary>
    public ValueTask<T> ReadPolledSnapshotAsync<T>(Func<UnitOfWork, ValueTask<T>> read, CancellationToken cancellationToken) =>
        RunAsync(TransactionMode.Snapshot, read, cancellationToken, isHeadFresh: true);

    public ValueTask<T> WriteAsync<T>(Func<UnitOfWork, ValueTask<T>> write, CancellationToken cancellationToken) =>
        RunAsync(TransactionMode.Write, write, cancellationToken);

    public async ValueTask WriteAsync(Func<UnitOfWork, ValueTask> write, CancellationToken cancellationToken) =>
        await WriteAsync(work => write(work).ThenTrue(), cancellationToken).ConfigureAwait(false);

    /// <summary>For work too large for one transaction: runs one after another, until one returns false.</summary>
    public async Task WriteInStepsAsync(Func<UnitOfWork, ValueTask<bool>> step, CancellationToken cancellationToken)
    {
        while (await WriteAsync(step, cancellationToken).ConfigureAwait(false))
        {
            cancellationToken.ThrowIfCancellationRequested();
        }
    }

    /// <summary>
    /// Checks the caller once, ahead of long work. <paramref name="action"/> completes "Only an admin may ...".
    /// </summary>
    public async ValueTask RequireAdminAsync(string action, CancellationToken cancellationToken) =>
        (await ReadAsync(work => ValueTask.FromResult(work.Access), cancellationToken).ConfigureAwait(false))
            .RequireAdmin(action);

    private async ValueTask<T> RunAsync<T>(
        TransactionMode mode, Func<UnitOfWork, ValueTask<T>> body, CancellationToken cancellationToken, bool isHeadFresh = false)
    {
        var storage = Workspace.Storage;
        for (; ; isHeadFresh = false)
        {
            try
            {
                var (work, result) = mode switch
                {
                    TransactionMode.Read => await storage.ReadAsync(AttemptAsync, Cost, cancellationToken).ConfigureAwait(false),
                    TransactionMode.Write =>
                        await storage.WriteAsync(AttemptAsync, Cost, cancellationToken).ConfigureAwait(false),
                    _ => await storage.ReadSnapshotAsync(AttemptAsync, isHeadFresh, Cost, cancellationToken)
                        .ConfigureAwait(false),
                };
                if (work is not null)
                {
                    Memory?.HasWritten |= mode == TransactionMode.Write;
                    await work.FollowUpAsync().ConfigureAwait(false);
                    return result;
                }

                await Gate.AdoptAsync(this, cancellationToken).ConfigureAwait(false);
            }
            catch (ShareOutgrownException outgrown) when (Memory is not null)
            {
                await Memory.CoverAsync(outgrown.Bytes, cancellationToken).ConfigureAwait(false);
            }
            catch (FirstSignInException)
            {
                await AsTrusted().WriteAsync(Caller.EnrolAsync, cancellationToken).ConfigureAwait(false);
            }
        }

        // No unit of work comes back if the schema must be adopted first. A refused caller never gets that far.
        async ValueTask<(UnitOfWork?, T)> AttemptAsync(Transaction transaction)
        {
            var work = await UnitOfWork.BeginAsync(this, transaction).ConfigureAwait(false);
            if (Gate.MustAdoptFirst(work))
            {
                return (null, default!);
            }

            var result = await body(work).ConfigureAwait(false);
            await work.SettleAsync().ConfigureAwait(false);
            if (mode == TransactionMode.Write)
            {
                await Steps.BeforeCommitAsync(work).ConfigureAwait(false);
            }

            transaction.Footprint.ThrowIfOutgrown();
            return (work, result);
        }
    }
}
