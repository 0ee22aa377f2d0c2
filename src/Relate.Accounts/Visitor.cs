using Relate.Engine;
using Relate.Http;
using Relate.Storage;
using Relate.Workspaces;

namespace Relate.Accounts;

/// <summary>A request from someone who has yet to prove who they are, with a trusted session in the workspace it names.</summary>
internal sealed record Visitor(HttpContext Http, Session Session)
{
    public CancellationToken Aborted => Http.RequestAborted;

    public static ValueTask<Visitor> OfAsync(ApiCall call) =>
        OfAsync(call, call.Http.Request.Headers[SessionOpener.WorkspaceHeader]);

    /// <summary>Takes the workspace from a form field, because a browser does not send the workspace header.</summary>
    public static async ValueTask<Visitor> OfAsync(ApiCall call, string? workspace)
    {
        var name = string.IsNullOrEmpty(workspace) ? Workspace.DefaultName : workspace;
        return new(call.Http, await call.Engine.OpenCheckedAsync(Caller.Trusted, name, call.Aborted));
    }
}
