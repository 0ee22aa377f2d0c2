using Relate.Engine;

namespace Relate.Access;

/// <summary>Keeps a workspace that has an admin from losing its last. Roles in tokens are not stored, and do not count.</summary>
internal static class LastAdmin
{
    public static async ValueTask<bool> IsAmongAsync(UnitOfWork work, IEnumerable<string> roles) =>
        (await new RoleStore(work).FindAsync(roles).ConfigureAwait(false)).Exists(role => role.IsAdmin);

    /// <summary>
    /// Makes a change, and refuses it if it leaves no admin. Two that race conflict, since each reads the other.
    /// </summary>
    /// <param name="work">The transaction.</param>
    /// <param name="mayDemote">False if the change is known to concern no admin.</param>
    /// <param name="change">Does the writes.</param>
    public static async ValueTask<T> KeepAsync<T>(UnitOfWork work, bool mayDemote, Func<ValueTask<T>> change)
    {
        var hadOne = mayDemote && await ExistsAsync(work).ConfigureAwait(false);
        var result = await change().ConfigureAwait(false);
        return !hadOne || await ExistsAsync(work).ConfigureAwait(false)
            ? result
            : throw new AccessConflictException(
                "LAST_ADMIN",
                "This would leave the workspace without an admin. First give an admin role to another user or key.");
    }

    private static ValueTask<bool> ExistsAsync(UnitOfWork work) =>
        RoleHolders.AnyAsync(work, roles => IsAmongAsync(work, roles), countBanned: false);
}
