using Relate.Http;
using Relate.Model;

[assembly: Relate.Register(typeof(Relate.Scim.BulkRoutes), Order = 30)]

namespace Relate.Scim;

internal sealed class BulkRoutes : IRouteGroup
{
    public void Map(ApiRoutes routes) => routes.Post(
        $"{ScimCalls.Root}/Bulk",
        ScimShapes.Route("bulk", "Make many changes, each by itself", ScimShapes.BulkReply) with { Body = ScimShapes.Bulk },
        RunAsync);

    private static async ValueTask<Reply> RunAsync(ApiCall call)
    {
        await call.ReceiveBodyAsync();
        var access = await call.Session.ReadAsync(work => ValueTask.FromResult(work.Access), call.Aborted);
        access.RequirePermission(Permission.Scim);
        return ScimReplies.Of(await new BulkJob(call.Session, call.RootUrl(), call.Body).RunAsync(call.Aborted));
    }
}
