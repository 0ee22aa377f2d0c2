using Relate.Storage;
using Relate.Workspaces;

namespace Relate.Accounts;

/// <summary>
/// An id prefixed with its workspace, as in <c>acme.cli_123</c>, because an OAuth request has no other way to name a workspace.
/// Ids in the default workspace have no prefix.
/// </summary>
internal readonly record struct PlacedId(string WorkspaceName, string Id)
{
    public static PlacedId Parse(string text) =>
        text.Split('.', 2) is [not Workspace.DefaultName and var workspace, var id] && WorkspaceDirectory.IsName(workspace)
            ? new(workspace, id)
            : new(Workspace.DefaultName, text);

    public override string ToString() => WorkspaceName == Workspace.DefaultName ? Id : $"{WorkspaceName}.{Id}";
}
