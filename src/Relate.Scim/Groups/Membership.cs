using Relate.Engine;
using Relate.Model;
using Relate.Storage;
using Relate.Users;

namespace Relate.Scim;

/// <summary>One user in one group. Each is a separate record, so adding a member costs the same in a group of any size.</summary>
internal static class Membership
{
    public static readonly Field GroupField =
        new("group", new RefType(ResourceRecords.Groups.Name, OnDelete.Cascade, validates: false));

    public static readonly Field UserField =
        new("user", new RefType(ResourceRecords.Users.Name, OnDelete.Cascade, validates: false));

    public static ObjectSchema Schema { get; } = new("_scimMember", [GroupField, UserField])
    {
        Indexes = [IndexDefinition.ForRef(GroupField), IndexDefinition.ForRef(UserField)],
    };

    public static string IdOf(string group, string user) => $"{group}.{user}";

    public static ValueTask<StoredRecord?> FindAsync(SystemRecords records, string group, string user) =>
        records.FindAsync(Schema, IdOf(group, user));

    public static Query In(string group) => new(Schema, Filter.Equal(GroupField, group));

    public static ValueTask<List<string>> UsersAsync(SystemRecords records, string group) =>
        EndsAsync(records, GroupField, group, UserField);

    public static ValueTask<List<string>> GroupIdsAsync(SystemRecords records, string user) =>
        EndsAsync(records, UserField, user, GroupField);

    public static async ValueTask<List<StoredRecord>> GroupsAsync(SystemRecords records, string user)
    {
        var ids = await GroupIdsAsync(records, user);
        return [.. (await ids.ReadEachAsync(id => records.FindAsync(ResourceRecords.Groups, id))).OfType<StoredRecord>()];
    }

    /// <summary>Gives each user the roles of the groups that they are in now, less any that have been deleted since.</summary>
    public static async ValueTask RefreshRolesAsync(UnitOfWork work, IReadOnlyList<string> userIds)
    {
        var users = new UserStore(work);
        foreach (var (user, groups) in await userIds.ReadEachAsync(ReadAsync))
        {
            var names = groups.SelectMany(group => RoleNames.Split(group[ResourceRecords.Roles]));
            await users.SetGroupRolesAsync(user, [.. (await new RoleStore(work).FindAsync(names)).Select(role => role.Name)]);
        }

        async ValueTask<(User, List<StoredRecord>)> ReadAsync(string id) =>
            (await users.GetAsync(id), await GroupsAsync(work.SystemRecords, id));
    }

    private static ValueTask<List<string>> EndsAsync(SystemRecords records, Field known, string id, Field wanted) => records
        .MatchAsync(Schema, Filter.Equal(known, id))
        .Select(membership => membership[wanted].Text)
        .Order(StringComparer.Ordinal)
        .ToListAsync();
}
