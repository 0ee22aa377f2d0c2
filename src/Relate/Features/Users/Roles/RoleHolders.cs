using Relate.Engine;
using Relate.Indexes;
using Relate.Queries;

namespace Relate.Access;

/// <summary>Looks for a user or a live key by the roles that they have been given.</summary>
internal static class RoleHolders
{
    private static readonly Ordering BySet = new(new IndexColumn(User.RoleSetField));

    /// <remarks>Users are many and their sets of roles few, so this steps from one set to the next in the index.</remarks>
    public static async ValueTask<bool> AnyAsync(
        UnitOfWork work, Func<IReadOnlyList<string>, ValueTask<bool>> isWanted, bool countBanned)
    {
        var status = countBanned ? Filter.All : Filter.Equal(User.StatusField, User.Active);
        for (var last = ""; await NextAsync(work, last, status).ConfigureAwait(false) is { } user;)
        {
            if (await isWanted(user.AllRoles).ConfigureAwait(false))
            {
                return true;
            }

            last = user.Record[User.RoleSetField].Text;
        }

        await foreach (var record in work.Rows.MatchAsync(ApiKey.Schema, Filter.All).ConfigureAwait(false))
        {
            var key = new ApiKey(record);
            if (key.StatusAt(work.Now) == ApiKey.Active && await isWanted(key.Roles).ConfigureAwait(false))
            {
                return true;
            }
        }

        return false;
    }

    private static async ValueTask<User?> NextAsync(UnitOfWork work, string set, Filter status)
    {
        var later = Filter.And(Filter.Compare(User.RoleSetField, Comparator.Above, set), status);
        var page = await work.Rows.PageAsync(new Query(User.Schema, later) { Order = BySet, Limit = 1 }).ConfigureAwait(false);
        return page.Records is [var record] ? new User(record) : null;
    }
}
