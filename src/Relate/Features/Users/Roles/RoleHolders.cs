using Relate.Engine;
using Relate.Model;

namespace Relate.Users;

/// <summary>Looks for a user or a live key by the roles that they have been given.</summary>
internal static class RoleHolders
{
    private static readonly Ordering BySet = new(new IndexColumn(User.RoleSetField));

    /// <summary>The users whose roles, taken together, are wanted. Banned users are among them.</summary>
    /// <remarks>Users are many and their sets of roles few, so this steps from one set to the next in the index.</remarks>
    public static async IAsyncEnumerable<User> UsersAsync(
        SystemRecords records, Func<IReadOnlyList<string>, ValueTask<bool>> isWanted)
    {
        for (var set = ""; await FirstAfterAsync(records, set).ConfigureAwait(false) is { } first;)
        {
            set = first.Record[User.RoleSetField].Text;
            if (await isWanted(first.AllRoles).ConfigureAwait(false))
            {
                var holders = records.MatchAsync(User.Schema, Filter.Equal(User.RoleSetField, set));
                await foreach (var record in holders.ConfigureAwait(false))
                {
                    yield return new User(record);
                }
            }
        }
    }

    public static ValueTask<bool> AnyKeyAsync(UnitOfWork work, Func<IReadOnlyList<string>, ValueTask<bool>> isWanted) =>
        work.SystemRecords.MatchAsync(ApiKey.Schema, Filter.All)
            .Select(record => new ApiKey(record))
            .Where(key => key.StatusAt(work.Now) == ApiKey.Active)
            .AnyAsync((key, _) => isWanted(key.Roles));

    private static async ValueTask<User?> FirstAfterAsync(SystemRecords records, string set)
    {
        var later = Filter.Compare(User.RoleSetField, Comparator.Above, set);
        var page = await records.PageAsync(new Query(User.Schema, later) { Order = BySet, Limit = 1 }).ConfigureAwait(false);
        return page.Records is [var record] ? new User(record) : null;
    }
}
