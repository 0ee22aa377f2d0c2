using Relate.Engine;
using Relate.Records;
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
        try
        {
            await WorkspaceDirectory.Lookup(engine, marked.Id).WriteAsync(CloseAsync, CancellationToken.None)
                .ConfigureAwait(false);
        }
        catch (AccessEntryNotFoundException)
        {
            // An earlier call closed it.
        }

        await new WorkspacePurge(engine.Store, marked.Id).RunAsync(engine.Blobs, cancellationToken).ConfigureAwait(false);
        await WorkspaceDirectory.Lookup(engine).WriteAsync(UnlistAsync, cancellationToken).ConfigureAwait(false);
    }

    /// <summary>Every transaction of the workspace reads the row that this commits, so none commits after it.</summary>
    private async ValueTask CloseAsync(UnitOfWork work)
    {
        // The directory is in another partition. Depending on every row here makes any commit cause a new look at it.
        work.Transaction.Reads.Add(WorkspacePurge.AllRows);
        if (await WorkspaceDirectory.Lookup(engine).ReadAsync(IsMarkedAsync, CancellationToken.None).ConfigureAwait(false))
        {
            work.Transaction.Write(RowKeys.Removed, null, "true"u8.ToArray());
        }
    }

    private async ValueTask UnlistAsync(UnitOfWork directory)
    {
        if (await IsMarkedAsync(directory).ConfigureAwait(false))
        {
            await directory.Rows.DeleteAsync(WorkspaceDirectory.Schema, marked).ConfigureAwait(false);
        }
    }

    private async ValueTask<bool> IsMarkedAsync(UnitOfWork directory) =>
        await directory.Rows.FindAsync(WorkspaceDirectory.Schema, marked.Id).ConfigureAwait(false) is { } record
        && record.Json.AsSpan().SequenceEqual(marked.Json);
}
