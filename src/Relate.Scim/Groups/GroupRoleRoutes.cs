using Relate.Engine;
using Relate.Http;
using Relate.Model;
using Relate.Users;

[assembly: Relate.Register(typeof(Relate.Scim.GroupRoleRoutes), Order = 50)]

namespace Relate.Scim;

/// <summary>Which roles a group gives. That is for admins to say, so that a directory cannot raise its own power.</summary>
internal sealed class GroupRoleRoutes : IRouteGroup
{
    private const string Pattern = "/admin/groups/{id}/roles";
    private const string Action = "see or choose the roles that a group gives";

    public void Map(ApiRoutes routes)
    {
        var roles = Shape.Object(("roles", Shape.Texts));
        routes.Get(Pattern, new("scim", "getGroupRoles", "Get the roles that a group gives") { Reply = roles }, GetAsync);
        routes.Put(
            Pattern, new("scim", "setGroupRoles", "Set the roles that a group gives") { Body = roles, Reply = roles }, SetAsync);
    }

    private static ValueTask<Reply> GetAsync(ApiCall call) => call.ReadAsync(async work => Show(await FindAsync(call, work)));

    /// <summary>Sets the roles, then updates the members in steps. Repeating the request finishes any that are left.</summary>
    private static async ValueTask<Reply> SetAsync(ApiCall call)
    {
        var reply = await call.WriteAsync(async work =>
        {
            var group = await FindAsync(call, work);
            var roles = InputNode.Read(call.Body, ReadRoles);
            await new RoleStore(work).RequireAsync(roles, "roles");
            await AuditTrail.AddAsync(work, "group.rolesChanged", group.Id, AuditTrail.Naming(roles));
            var draft = new RecordDraft(ResourceRecords.Groups, group).With(ResourceRecords.Roles, RoleNames.Join(roles));
            var saved = await work.SystemRecords.PutAsync(draft);

            // The first step shares this transaction, so a small group's change is refused whole if it would remove the last
            // admin.
            await RefreshAsync(work, group.Id, cursor: null);
            return Show(saved);
        });

        // Go on as a trusted caller, because the change may have removed the caller's own admin role.
        var session = call.Session.AsTrusted();
        for (var cursor = ""; cursor is not null;)
        {
            cursor = await session.WriteAsync(work => RefreshAsync(work, call["id"], cursor), call.Aborted);
        }

        return reply;
    }

    private static List<string> ReadRoles(InputNode node) =>
        node.Required().HasOnly("roles") ? [.. node["roles"].Required().Items().Select(role => role.RequiredText())] : [];

    private static async ValueTask<string?> RefreshAsync(UnitOfWork work, string group, string? cursor)
    {
        var page = await work.SystemRecords.PageAsync(Membership.In(group) with { Limit = MemberList.StepSize, Cursor = cursor });
        await Membership.RefreshRolesAsync(work, [.. page.Records.Select(membership => membership[Membership.UserField].Text)]);
        return page.NextCursor;
    }

    private static async ValueTask<StoredRecord> FindAsync(ApiCall call, UnitOfWork work)
    {
        work.Access.RequireAdmin(Action);
        return await work.SystemRecords.FindAsync(ResourceRecords.Groups, call["id"])
            ?? throw new AccessEntryNotFoundException("group", call["id"]);
    }

    private static JsonReply Show(StoredRecord group) =>
        Reply.Object(writer => writer.WriteTexts("roles", RoleNames.Split(group[ResourceRecords.Roles])));
}
