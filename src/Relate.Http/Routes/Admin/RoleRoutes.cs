using System.Text.Json;
using Relate.Model;
using Relate.Users;

[assembly: Relate.Register(typeof(Relate.Http.RoleRoutes), Order = 40)]

namespace Relate.Http;

internal sealed class RoleRoutes : IRouteGroup
{
    private const string One = "/admin/roles/{name}";

    private static readonly (string, Shape)[] Definition =
    [
        ("permissions", Shape.ArrayOf(Shape.AnyOf(Shape.Text, Shape.Object(("allow", Shape.Text), ("where?", Shape.AnyObject))))),
        ("hidden?", Shape.Texts.Noted("Fields such as `deal.margin`.")),
        ("description?", Shape.Text),
    ];

    private static readonly Shape Input = Shape.Object(Definition).Exported("RoleDefinition");

    private static readonly Shape RoleShape = Shape.Object(
    [
        ("name", Shape.Text),
        ("source", Shape.OneOf("schema", "workspace").Noted("Only a workspace's own roles can be changed here.")),
        .. Definition,
        ("fault?", Shape.Text.Noted("Why the role does not fit the schema.")),
    ]).Called("AdminRole").Exported("Role", extends: Input);

    public void Map(ApiRoutes routes)
    {
        routes.Get(
            "/admin/roles",
            new RouteInfo("admin", "listRoles", "List the roles of relate.json and of the workspace")
            {
                Reply = Shape.ArrayOf(RoleShape),
            },
            call => call.ReadAsAdminAsync(async work => new PageReply(
                [.. (await new RoleStore(work).ListAsync()).Select(role => Describe(work.Schema, role).Body)], false)));
        routes.Get(
            One,
            new RouteInfo("admin", "getRole", "Get a role") { Reply = RoleShape },
            call => call.ReadAsAdminAsync(
                async work => Describe(work.Schema, await new RoleStore(work).GetAsync(call["name"]))));
        routes.Put(
            One,
            new RouteInfo("admin", "putRole", "Create or replace a role of the workspace") { Body = Input, Reply = RoleShape },
            call => call.WriteAsAdminAsync(
                async work => Describe(work.Schema, await new RoleStore(work).PutAsync(call["name"], call.Body))));
        routes.Delete(
            One,
            new RouteInfo("admin", "deleteRole", "Delete a role that nobody holds") { Reply = AdminCalls.SuccessShape },
            call => call.WriteAsAdminAsync(async work =>
            {
                await new RoleStore(work).DeleteAsync(call["name"]);
                return AdminCalls.Success;
            }));
    }

    private static JsonReply Describe(RelateSchema schema, Role role) => Reply.Object(writer =>
    {
        writer.WriteString("name", role.Name);
        writer.WriteString("source", schema.Access.Roles.ContainsKey(role.Name) ? "schema" : "workspace");
        if (role.Definition.ValueKind == JsonValueKind.Array)
        {
            writer.WritePropertyName("permissions");
            role.Definition.WriteTo(writer);
        }
        else
        {
            role.Definition.EnumerateObject().ToList().ForEach(property => property.WriteTo(writer));
        }

        writer.WriteOptional("fault", role.Fault);
    });
}
