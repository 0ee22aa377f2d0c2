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

    public static Query In(string group) => new(Schema, Filter.Equal(GroupField, group));

    public static ValueTask<List<string>> UsersAsync(UnitOfWork work, string group) =>
        EndsAsync(work, GroupField, group, UserField);

    public static ValueTask<List<string>> GroupIdsAsync(UnitOfWork work, string user) =>
        EndsAsync(work, UserField, user, GroupField);

    public static async ValueTask<List<StoredRecord>> GroupsAsync(UnitOfWork work, string user)
    {
        var ids = await GroupIdsAsync(work, user);
        return [.. (await ids.ReadEachAsync(id => work.SystemRecords.FindAsync(ResourceRecords.Groups, id))).OfType<StoredRecord>()];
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
            (await users.GetAsync(id), await GroupsAsync(work, id));
    }

    private static ValueTask<List<string>> EndsAsync(UnitOfWork work, Field known, string id, Field wanted) => work.SystemRecords
        .MatchAsync(Schema, Filter.Equal(known, id))
        .Select(membership => membership[wanted].Text)
        .Order(StringComparer.Ordinal)
        .ToListAsync();
}
