using Relate.Storage;
using Relate.Workspaces;

namespace Relate.Accounts;

/// <summary>
/// An id with its workspace in front, unless that is the default one. An OAuth request has no other place to name it.
/// </summary>
internal readonly record struct PlacedId(string WorkspaceName, string Id)
{
    public static PlacedId Parse(string text) =>
        text.Split('.', 2) is [not Workspace.DefaultName and var workspace, var id] && WorkspaceDirectory.IsName(workspace)
            ? new(workspace, id)
            : new(Workspace.DefaultName, text);

    public override string ToString() => WorkspaceName == Workspace.DefaultName ? Id : $"{WorkspaceName}.{Id}";
}
