using Relate.Engine;
using Relate.Migrations;
using Relate.Verification;
using Relate.Workspaces;

namespace Relate;

/// <summary>
/// The way in to the data; each call is a transaction of its own. The one in the application's services may do anything,
/// works in the default workspace, and can be shared by all threads.
/// </summary>
public sealed class RelateDatabase : RelateContext
{
    internal RelateDatabase(Session session)
        : base(session)
    {
    }

    /// <summary>The same schema and store, in another workspace.</summary>
    /// <exception cref="NotFoundException">There is no workspace of this name.</exception>
    /// <exception cref="ForbiddenException">This database acts for a caller.</exception>
    public async Task<RelateDatabase> OpenWorkspaceAsync(string name, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(name);
        RequireTrusted();
        return new(await Session.Engine.OpenCheckedAsync(Caller.Trusted, name, cancellationToken).ConfigureAwait(false));
    }

    /// <summary>Makes an empty workspace, with no users and no keys, and opens it.</summary>
    /// <exception cref="DuplicateRecordException">The name is taken.</exception>
    /// <exception cref="ForbiddenException">This database acts for a caller.</exception>
    public async Task<RelateDatabase> CreateWorkspaceAsync(string name, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(name);
        RequireTrusted();
        RelateTransaction.RefuseWriteBeside(WorkspaceDirectory.Lookup(Session.Engine));
        return new(await WorkspaceLifecycle.CreateAsync(Session.Engine, name, cancellationToken).ConfigureAwait(false));
    }

    /// <summary>
    /// Runs a serializable transaction, which commits unless the function throws. If another write changes what it read,
    /// the function runs again, so it must have no effects outside the transaction.
    /// </summary>
    public Task<T> TransactAsync<T>(Func<RelateTransaction, Task<T>> body, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(body);
        return WriteAsync(work => RelateTransaction.RunAsync(work, body), cancellationToken);
    }

    /// <inheritdoc cref="TransactAsync{T}"/>
    public Task TransactAsync(Func<RelateTransaction, Task> body, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(body);
        return TransactAsync<bool>(transaction => body(transaction).ThenTrue(), cancellationToken);
    }

    /// <summary>Builds the workspace's new indexes and constraints. If it is cancelled, the next call carries on.</summary>
    /// <exception cref="InvalidSchemaException">The data does not fit the schema. The records at fault are named.</exception>
    public async Task MigrateAsync(CancellationToken cancellationToken = default)
    {
        RelateTransaction.RefuseWriteBeside(Session);
        var session = Session.UnderStoredSchema();
        await session.RequireAdminAsync("migrate a workspace", cancellationToken).ConfigureAwait(false);
        await Migrator.RunAsync(Session, progress: null, cancellationToken).ConfigureAwait(false);
    }

    /// <summary>Checks the workspace's indexes, unique rows, counts and refs against its records. It changes nothing.</summary>
    public async Task<VerificationResult> VerifyAsync(CancellationToken cancellationToken = default)
    {
        var session = Session.UnderStoredSchema();
        await session.RequireAdminAsync("verify a workspace", cancellationToken).ConfigureAwait(false);
        var report = await Verifier.VerifyAsync(session, cancellationToken).ConfigureAwait(false);
        return new VerificationResult(report);
    }

    internal override Task<T> ReadAsync<T>(Func<UnitOfWork, ValueTask<T>> read, CancellationToken cancellationToken) =>
        Session.ReadAsync(read, cancellationToken).AsTask();

    internal override async Task<T> WriteAsync<T>(Func<UnitOfWork, ValueTask<T>> write, CancellationToken cancellationToken)
    {
        RelateTransaction.RefuseWriteBeside(Session);
        return await Session.WriteAsync(write, cancellationToken).ConfigureAwait(false);
    }

    private void RequireTrusted()
    {
        if (Session.Caller != Caller.Trusted)
        {
            throw new ForbiddenException("A database that acts for a caller stays in the caller's workspace.");
        }
    }
}
