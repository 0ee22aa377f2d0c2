using System.Text.Json.Nodes;
using Relate.Engine;
using Relate.Model;
using Relate.Users;

namespace Relate.Scim;

/// <summary>The users that a directory has provisioned. Each is a user of the workspace, under the same id.</summary>
internal sealed class UserType() : ResourceType("User", ResourceRecords.Users)
{
    public override AttributeDefinition Definition => UserAttributes.Resource;

    public override string LinkPath => $"{UserAttributes.Groups}.value";

    public override ValueTask<List<string>> LinkedToAsync(SystemRecords records, string otherId) =>
        Membership.UsersAsync(records, otherId);

    public override async ValueTask<string> VersionAsync(UnitOfWork work, StoredRecord record)
    {
        var groups = await Membership.GroupsAsync(work.SystemRecords, record.Id);
        var facts = groups.Select(group => $"{group.Id} {GroupType.NameOf(group)}");
        var manager = await Manager.NameAsync(work.SystemRecords, ResourceRecords.AttributesOf(record));
        return Versions.Of(record, facts.Append($"{await IsActiveAsync(work, record)}{manager}"));
    }

    public override async ValueTask<StoredRecord> SaveAsync(UnitOfWork work, StoredRecord? before, List<Edit> edits, bool isWhole)
    {
        var attributes = before is null || isWhole ? [] : ResourceRecords.AttributesOf(before);
        ResourceEditor.Apply(attributes, edits);
        var isActive = (bool?)attributes[UserAttributes.Active];
        attributes.Remove(UserAttributes.Active);
        var nameKey = await RequireNameAsync(work.SystemRecords, before, attributes, isWhole);
        Manager.ForgetNameIfChanged(before, attributes);

        var user = await new UserAccount(work, attributes).SaveAsync(before);
        var draft = before is null
            ? work.SystemRecords.New(Records, user.Id).With(ResourceRecords.Owner, user.Id)
            : new RecordDraft(Records, before);
        draft.IsRevisedAnyway = (await SetActiveAsync(new UserStore(work), user, isActive)).IsBanned != user.IsBanned;
        return await work.SystemRecords.PutAsync(Onto(draft, nameKey, attributes));
    }

    public override async ValueTask DeleteAsync(UnitOfWork work, StoredRecord record)
    {
        foreach (var group in await Membership.GroupsAsync(work.SystemRecords, record.Id))
        {
            await work.SystemRecords.PutAsync(new RecordDraft(ResourceRecords.Groups, group) { IsRevisedAnyway = true });
        }

        var users = new UserStore(work);
        await users.DeleteAsync(await users.GetAsync(record.Id));
    }

    /// <summary><c>active</c> is kept on the workspace's own user, where an admin's ban changes it too.</summary>
    protected override async ValueTask<DateTimeOffset> LastModifiedAsync(UnitOfWork work, StoredRecord record) =>
        await new UserStore(work).FindAsync(record.Id) is { Record.UpdatedAt: var changed } && changed > record.UpdatedAt
            ? changed
            : record.UpdatedAt;

    protected override async ValueTask AddLinkedAsync(UnitOfWork work, StoredRecord record, ResourceView view, JsonObject json)
    {
        if (view.Needs(UserAttributes.Active))
        {
            json[UserAttributes.Active] = await IsActiveAsync(work, record);
        }

        if (view.Needs(Manager.NamePath))
        {
            await Manager.AddNameAsync(work.SystemRecords, json);
        }

        if (view.Needs(UserAttributes.Groups))
        {
            var groups = await Membership.GroupsAsync(work.SystemRecords, record.Id);
            json[UserAttributes.Groups] = ScimReplies.List(groups.Select(Show));
        }

        JsonObject Show(StoredRecord group) => new()
        {
            ["value"] = group.Id,
            ["$ref"] = Groups.LocationOf(view.Root, group.Id),
            ["display"] = GroupType.NameOf(group),
            ["type"] = "direct",
        };
    }

    private static async ValueTask<bool> IsActiveAsync(UnitOfWork work, StoredRecord record) =>
        await new UserStore(work).FindAsync(record.Id) is { IsBanned: false };

    /// <summary>Okta sends <c>active: true</c> with every change of a profile, which must not undo an admin's ban.</summary>
    private static ValueTask<User> SetActiveAsync(UserStore users, User user, bool? isActive) => isActive switch
    {
        false => users.DeactivateAsync(user),
        true when user.IsDeactivated => users.UnbanAsync(user),
        _ => new(user),
    };
}
