using Relate.Engine;
using Relate.Model;

namespace Relate.Workspaces;

/// <summary>
/// The second step of creating a workspace. While it stalls, the workspace may be removed and the name be taken again, so
/// each of its steps makes sure that it acts on the workspace that was listed.
/// </summary>
/// <param name="engine">The instance.</param>
/// <param name="listed">The directory's new record of the workspace.</param>
internal sealed class WorkspaceCreation(RelateEngine engine, StoredRecord listed)
{
    public StoredRecord Listed => listed;

    /// <summary>Clears what an earlier workspace of the name has left.</summary>
    /// <exception cref="AccessEntryNotFoundException">The new one has been removed meanwhile.</exception>
    public async ValueTask<Session> OpenAsync()
    {
        await new WorkspacePurge(engine.Store, listed.Id).ReleaseNameAsync(RequireListedAsync).ConfigureAwait(false);
        return engine.Open(Caller.Trusted, listed.Id);
    }

    /// <summary>Also writes what the workspace starts with, which never reaches a later one of the name.</summary>
    public async ValueTask OpenAsync(Func<UnitOfWork, ValueTask> setUp)
    {
        var session = await OpenAsync().ConfigureAwait(false);
        await session.WriteAsync(SetUpAsync, CancellationToken.None).ConfigureAwait(false);

        async ValueTask SetUpAsync(UnitOfWork work)
        {
            WorkspaceDirectory.DependOnEveryRow(work);
            await RequireListedAsync().ConfigureAwait(false);
            await setUp(work).ConfigureAwait(false);
        }
    }

    private async ValueTask RequireListedAsync()
    {
        if (!await WorkspaceDirectory.HoldsAsync(engine, listed).ConfigureAwait(false))
        {
            throw new AccessEntryNotFoundException("workspace", listed.Id);
        }
    }
}
