using Relate.Engine;
using Relate.Model;
using Relate.Storage;
using Relate.Users;

namespace Relate.Sync;

/// <summary>
/// Stops a reader at a commit that took away access which they have since been given back. Say that a user is banned on Monday
/// and unbanned on Friday. Their old token fits their access again, but would show them all that was written in between.
/// </summary>
internal sealed class AccessGaps(AccessPolicy policy, Transaction transaction)
{
    private readonly string userKey = RowKeys.Record(User.Schema.Name, policy.CallerId);
    private readonly HashSet<string> roleKeys =
        [.. policy.Roles.Select(role => RowKeys.Record(RoleStore.Schema.Name, role.Name))];

    /// <exception cref="SyncExpiredException">The change began a gap in the caller's access.</exception>
    public async ValueTask CheckAsync(RowChange row)
    {
        if ((row.Key == userKey && LostAccess(row))
            || (roleKeys.Contains(row.Key) && await IsEditedAgainAsync().ConfigureAwait(false)))
        {
            throw new SyncExpiredException("This token predates a ban, or a time when your roles allowed something else.");
        }

        // One edit of the caller's role changes the token's signature, so that token is refused elsewhere. Only a second edit,
        // which undoes the first, could make it valid again.
        async ValueTask<bool> IsEditedAgainAsync() =>
            await transaction.GetAsync(row.Key).ConfigureAwait(false) is var now && !now.AsSpan().SequenceEqual(row.After);
    }

    private bool LostAccess(RowChange row)
    {
        if (row is not { Before: { } before, After: { } after })
        {
            return false;
        }

        var (was, became) = (new User(new StoredRecord(before)), new User(new StoredRecord(after)));
        return became.IsBanned || was.AllRoles.Except(became.AllRoles).Intersect(policy.Roles.Select(role => role.Name)).Any();
    }
}
