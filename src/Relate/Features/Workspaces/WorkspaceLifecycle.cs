using Relate.Engine;
using Relate.Model;
using Relate.Storage;
using Relate.Users;

namespace Relate.Workspaces;

/// <summary>Creates and removes workspaces, for an admin of the default one.</summary>
internal static class WorkspaceLifecycle
{
    public static void RequireManager(UnitOfWork work)
    {
        work.Access.RequireAdmin("manage workspaces");
        if (work.WorkspaceName != Workspace.DefaultName)
        {
            throw new ForbiddenException("Workspaces are managed from the default one.");
        }
    }

    /// <summary>Makes an empty workspace, with no users and no keys, for the application's own code.</summary>
    public static async ValueTask<Session> CreateAsync(RelateEngine engine, string name, CancellationToken cancellationToken)
    {
        var creation = await WorkspaceDirectory.Lookup(engine)
            .WriteAsync(work => ListAsync(engine, work, name), cancellationToken).ConfigureAwait(false);
        return await creation.OpenAsync().ConfigureAwait(false);
    }

    /// <summary>The first step of creating: it takes the name in the directory.</summary>
    public static async ValueTask<WorkspaceCreation> ListAsync(RelateEngine engine, UnitOfWork work, string name)
    {
        RequireManager(work);
        WorkspaceDirectory.RequireName(name, "name");
        var existing = await work.SystemRecords.FindAsync(WorkspaceDirectory.Schema, name).ConfigureAwait(false);
        if (existing is not null || name == Workspace.DefaultName)
        {
            throw new DuplicateRecordException(
                existing?[WorkspaceDirectory.Status] == WorkspaceDirectory.Removing
                    ? $"The workspace {Quote.Text(name)} is still being removed. Delete it again to finish that."
                    : $"There is already a workspace {Quote.Text(name)}.",
                "name");
        }

        await AuditTrail.AddAsync(work, "workspace.created", name).ConfigureAwait(false);
        var draft = work.SystemRecords.New(WorkspaceDirectory.Schema, name)
            .With(WorkspaceDirectory.Status, WorkspaceDirectory.Active);
        return new WorkspaceCreation(engine, await work.SystemRecords.PutAsync(draft).ConfigureAwait(false));
    }

    /// <summary>Finds a creation whose first step has been made, so that its second step can be tried again.</summary>
    /// <returns>Null if that workspace has been removed since, even if another has taken its name.</returns>
    public static async ValueTask<WorkspaceCreation?> FindListedAsync(
        RelateEngine engine, UnitOfWork work, string name, DateTimeOffset createdAt)
    {
        RequireManager(work);
        var record = await work.SystemRecords.FindAsync(WorkspaceDirectory.Schema, name).ConfigureAwait(false);
        return record?.CreatedAt == createdAt && record[WorkspaceDirectory.Status] == WorkspaceDirectory.Active
            ? new WorkspaceCreation(engine, record)
            : null;
    }

    /// <summary>The first step of removing: it checks the caller and notes the intent in the directory.</summary>
    public static async ValueTask<WorkspaceRemoval> MarkRemovingAsync(RelateEngine engine, UnitOfWork work, string name)
    {
        RequireManager(work);
        if (name == Workspace.DefaultName)
        {
            throw new OperationNotSupportedException("The default workspace cannot be removed.");
        }

        var record = await work.SystemRecords.FindAsync(WorkspaceDirectory.Schema, name).ConfigureAwait(false)
            ?? throw new AccessEntryNotFoundException("workspace", name);
        if (record[WorkspaceDirectory.Status] == WorkspaceDirectory.Active)
        {
            var draft = new RecordDraft(WorkspaceDirectory.Schema, record);
            record = await work.SystemRecords.PutAsync(draft.With(WorkspaceDirectory.Status, WorkspaceDirectory.Removing))
                .ConfigureAwait(false);
            await AuditTrail.AddAsync(work, "workspace.removed", name).ConfigureAwait(false);
        }

        return new WorkspaceRemoval(engine, record);
    }
}
