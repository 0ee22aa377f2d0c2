using Relate.Engine;
using Relate.Model;
using Relate.Storage;

namespace Relate.Workspaces;

/// <summary>
/// The second step of removing a workspace. While it stalls, another call may finish the work and the name be taken again,
/// so each of its steps makes sure that it acts on the workspace that was marked.
/// </summary>
/// <param name="engine">The instance.</param>
/// <param name="marked">The directory's record of the workspace, which says that it is being removed.</param>
internal sealed class WorkspaceRemoval(RelateEngine engine, StoredRecord marked)
{
    /// <summary>Shuts everyone out, then deletes the rows and blobs. If it is cancelled, another call carries on.</summary>
    public async Task RunAsync(CancellationToken cancellationToken)
    {
        var purge = new WorkspacePurge(engine.Store, marked.Id);
        while (!await purge.TryKeepClosedAsync().ConfigureAwait(false))
        {
            if (!await TryCloseAsync().ConfigureAwait(false))
            {
                return;
            }
        }

        await purge.RunAsync(engine.Blobs, cancellationToken).ConfigureAwait(false);
        await WorkspaceDirectory.Lookup(engine).WriteAsync(UnlistAsync, cancellationToken).ConfigureAwait(false);
    }

    /// <returns>False if another call has finished the removal.</returns>
    private async ValueTask<bool> TryCloseAsync()
    {
        try
        {
            return await WorkspaceDirectory.Lookup(engine, marked.Id).WriteAsync(CloseAsync, CancellationToken.None)
                .ConfigureAwait(false);
        }
        catch (AccessEntryNotFoundException)
        {
            // Another call has closed it.
            return true;
        }
    }

    /// <summary>Every transaction of the workspace reads the row that this commits, so none commits after it.</summary>
    private async ValueTask<bool> CloseAsync(UnitOfWork work)
    {
        WorkspaceDirectory.DependOnEveryRow(work);
        var isMarked = await WorkspaceDirectory.HoldsAsync(engine, marked).ConfigureAwait(false);
        if (isMarked)
        {
            work.Transaction.Write(RowKeys.Removed, null, "true"u8.ToArray());
        }

        return isMarked;
    }

    private async ValueTask UnlistAsync(UnitOfWork directory)
    {
        if (await WorkspaceDirectory.HoldsAsync(directory.SystemRecords, marked).ConfigureAwait(false))
        {
            await directory.SystemRecords.DeleteAsync(WorkspaceDirectory.Schema, marked).ConfigureAwait(false);
        }
    }
}
