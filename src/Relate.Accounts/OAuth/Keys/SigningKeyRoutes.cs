using Relate.Http;
using Relate.Storage;

[assembly: Relate.Register(typeof(Relate.Accounts.SigningKeyRoutes), Order = 60)]

namespace Relate.Accounts;

internal sealed class SigningKeyRoutes(AccountSetup setup, KeyRing ring) : IRouteGroup
{
    private const string Action = "rotate the signing keys";

    private static readonly Shape.Members Body = Shape.Object(("dropOthers?", Shape.Boolean));

    public void Map(ApiRoutes routes)
    {
        if (setup.HasOAuth)
        {
            var info = new RouteInfo("admin", "rotateSigningKeys", "Sign OAuth tokens with a new key from now on");
            routes.Post("/admin/signing-keys/rotate", info with { Body = Body, Reply = AdminCalls.SuccessShape }, RotateAsync);
        }
    }

    private async ValueTask<Reply> RotateAsync(ApiCall call)
    {
        await call.Session.RequireAdminAsync(Action, call.Aborted);
        if (call.Session.WorkspaceName != Workspace.DefaultName)
        {
            throw new ForbiddenException($"All workspaces share them, so only an admin of the default one may {Action}.");
        }

        var dropsOthers = await call.ReceiveBodyAsync() is not []
            && await call.ReadBodyAsync(Body, node => node["dropOthers"].Boolean() ?? false);
        var fresh = ring.Generate();
        return await call.WriteAsAdminAsync(async work =>
        {
            await ring.AddAsync(work, fresh, dropsOthers);
            return AdminCalls.Success;
        });
    }
}
