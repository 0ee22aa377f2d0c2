using Relate.Http;
using Relate.Storage;

namespace Relate.Scim;

/// <summary>
/// A directory can be given a URL and a token but no header, so <c>/scim/workspaces/acme/v2</c> names a workspace.
/// </summary>
internal sealed class WorkspaceAddress(RelateSchema schema) : IPathAlias
{
    private const string Start = "/scim/workspaces/";
    private const string Version = "v2";

    private readonly string alias = ApiRoutes.Root + schema.Api.Prefix + Start;

    public static string Of(string workspace) =>
        workspace == Workspace.DefaultName ? ScimCalls.Root : $"{Start}{workspace}/{Version}";

    public void Resolve(HttpRequest request)
    {
        if (request.Path.Value is { } path
            && path.StartsWith(alias, StringComparison.Ordinal)
            && path[alias.Length..].Split('/', 3) is [{ Length: > 0 } workspace, Version, .. var rest])
        {
            request.Headers[SessionOpener.WorkspaceHeader] = Uri.EscapeDataString(workspace);
            request.Path = new PathString(string.Join('/', rest.Prepend(ApiRoutes.Root + schema.Api.Prefix + ScimCalls.Root)));
        }
    }
}
