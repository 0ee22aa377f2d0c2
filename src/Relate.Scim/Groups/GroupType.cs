using System.Text.Json.Nodes;
using Relate.Engine;
using Relate.Model;
using Relate.Storage;
using Relate.Users;

namespace Relate.Scim;

/// <summary>A directory's groups. A group's record gets a new revision whenever its members change.</summary>
internal sealed class GroupType() : ResourceType("Group", ResourceRecords.Groups)
{
    public override AttributeDefinition Definition => GroupAttributes.Resource;

    public override string LinkPath => $"{GroupAttributes.Members}.value";

    public static string NameOf(StoredRecord group) => (string)ResourceRecords.AttributesOf(group)["displayName"]!;

    public override ValueTask<List<string>> LinkedToAsync(SystemRecords records, string otherId) =>
        Membership.GroupIdsAsync(records, otherId);

    public override ValueTask<string> VersionAsync(UnitOfWork work, StoredRecord record) => new(Versions.Of(record));

    public override async ValueTask<StoredRecord> SaveAsync(UnitOfWork work, StoredRecord? before, List<Edit> edits, bool isWhole)
    {
        var attributes = before is null || isWhole ? [] : ResourceRecords.AttributesOf(before);
        ResourceEditor.Apply(attributes, edits.Where(edit => !IsOfMembers(edit)));
        var nameKey = await RequireNameAsync(work.SystemRecords, before, attributes, isWhole);
        var draft = Onto(before is null ? work.SystemRecords.New(Records) : new RecordDraft(Records, before), nameKey, attributes);

        var members = new MemberList(work, before ?? draft.ToRecord(work.Now));
        if (isWhole)
        {
            await members.ClearAsync();
        }

        foreach (var edit in edits.Where(IsOfMembers))
        {
            await members.ApplyAsync(edit);
        }

        draft.IsRevisedAnyway = await members.SaveAsync();
        if (before is null)
        {
            await AuditTrail.AddAsync(work, "group.created", draft.Id);
        }

        return await work.SystemRecords.PutAsync(draft);
    }

    public override async ValueTask DeleteAsync(UnitOfWork work, StoredRecord record)
    {
        var members = new MemberList(work, record);
        await members.ClearAsync();
        await members.SaveAsync();
        await work.SystemRecords.DeleteAsync(Records, record);
        await AuditTrail.AddAsync(work, "group.deleted", record.Id);
    }

    protected override async ValueTask AddLinkedAsync(UnitOfWork work, StoredRecord record, ResourceView view, JsonObject json)
    {
        if (view.Needs(GroupAttributes.Members))
        {
            var users = view.OnlyLinks is { } asked
                ? await MembersAmongAsync(work.SystemRecords, record.Id, asked)
                : await Membership.UsersAsync(work.SystemRecords, record.Id);
            json[GroupAttributes.Members] = ScimReplies.List(users.Select(user => MemberList.Show(view.Root, user)));
        }
    }

    private static bool IsOfMembers(Edit edit) => edit.Target.Path.Text == GroupAttributes.Members;

    private static async ValueTask<List<string>> MembersAmongAsync(
        SystemRecords records, string group, IReadOnlyList<string> users)
    {
        var rows = await users.ReadEachAsync(user => Membership.FindAsync(records, group, user));
        return [.. rows.OfType<StoredRecord>().Select(row => row[Membership.UserField].Text)];
    }
}
