using Relate.Engine;
using Relate.Model;
using Relate.Users;

[assembly: Relate.Register(typeof(Relate.Http.KeyRoutes), Order = 30)]

namespace Relate.Http;

internal sealed class KeyRoutes : IRouteGroup
{
    private const string Keys = "/admin/keys";

    private static readonly Shape KeyShape = Shape.Object(
        ("id", Shape.Text),
        ("name?", Shape.Text),
        ("roles", Shape.Texts),
        ("status", Shape.OneOf(ApiKey.Active, ApiKey.Expired, ApiKey.Revoked)),
        ("expiresAt?", Shape.Date),
        ("revokedAt?", Shape.Date),
        ("createdAt", Shape.Date),
        ("key?", Shape.Text.Noted("Only in the first reply to `create`."))).Called("AdminKey").Exported("ApiKey");

    private static readonly Shape Input =
        Shape.Object(("roles", Shape.Texts), ("name?", Shape.Text), ("expiresAt?", Shape.Date)).Exported("ApiKeyInput");

    public void Map(ApiRoutes routes)
    {
        routes.Get(
            Keys,
            new RouteInfo("admin", "listKeys", "List the API keys, newest first").Listing(KeyShape),
            call => call.ReadAsAdminAsync(work => call.PageAsync(
                work.SystemRecords,
                new Query(ApiKey.Schema, Filter.All),
                record => Describe(new ApiKey(record), work.Now).Body)));
        routes.Post(
            Keys,
            new RouteInfo("admin", "createKey", "Make an API key. Only this reply has the key, and a replay of it does not")
                .Creating(Input, KeyShape),
            CreateAsync);
        routes.Get(
            $"{Keys}/{{id}}",
            new RouteInfo("admin", "getKey", "Get what is known of an API key") { Reply = KeyShape },
            call => call.ReadAsAdminAsync(async work => Describe(await new KeyStore(work).GetAsync(call["id"]), work.Now)));
        routes.Delete(
            $"{Keys}/{{id}}",
            new RouteInfo("admin", "revokeKey", "Revoke an API key") { Reply = AdminCalls.SuccessShape },
            call => call.WriteAsAdminAsync(async work =>
            {
                await new KeyStore(work).RevokeAsync(call["id"]);
                return AdminCalls.Success;
            }));
    }

    private static async ValueTask<Reply> CreateAsync(ApiCall call)
    {
        var secret = KeySecret.Generate();
        var reply = await call.WriteAsAdminAsync(async work =>
        {
            var (roles, name, expiry) = InputNode.Read(call.Body, node =>
            {
                node.HasOnly("roles", "name", "expiresAt");
                return (
                    node["roles"].Required().Items().ConvertAll(role => role.RequiredText()),
                    node.Optional("name").Text(),
                    node.Optional("expiresAt").Value(DateType.Instance));
            });
            var key = await new KeyStore(work).CreateAsync(secret, roles, name, expiry.IsMissing ? null : expiry.Date);
            return Describe(key, work.Now) with { Status = StatusCodes.Status201Created };
        });
        return ((JsonReply)reply).WithSecret("key", secret.Text);
    }

    private static JsonReply Describe(ApiKey key, DateTimeOffset now) => Reply.Object(writer => key.WriteFields(writer, now));
}
