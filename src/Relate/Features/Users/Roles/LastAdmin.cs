using Relate.Engine;
using Relate.Model;

namespace Relate.Users;

/// <summary>Keeps a workspace that has an admin from losing its last. Roles in tokens are not stored, and do not count.</summary>
internal static class LastAdmin
{
    /// <summary>From worst to best. A change may not move a workspace down this list.</summary>
    private enum Standing
    {
        NoAdmin,

        /// <summary>Such as a user with an Entra identity, on an instance that has Entra turned off.</summary>
        AdminCannotSignIn,
        AdminCanSignIn,
    }

    public static async ValueTask<bool> IsAmongAsync(UnitOfWork work, IEnumerable<string> roles) =>
        (await new RoleStore(work).FindAsync(roles).ConfigureAwait(false)).Exists(role => role.IsAdmin);

    /// <summary>
    /// Makes a change, and refuses it if it takes away the last admin, or the last who can sign in. If two admins remove
    /// each other at once, the transactions conflict, since each reads the other admin.
    /// </summary>
    /// <param name="work">The transaction.</param>
    /// <param name="mayDemote">False if the change is known to concern no admin.</param>
    /// <param name="change">Does the writes.</param>
    public static async ValueTask<T> KeepAsync<T>(UnitOfWork work, bool mayDemote, Func<ValueTask<T>> change)
    {
        var before = mayDemote ? await StandingAsync(work).ConfigureAwait(false) : Standing.NoAdmin;
        var result = await change().ConfigureAwait(false);
        return before == Standing.NoAdmin || await StandingAsync(work).ConfigureAwait(false) >= before
            ? result
            : throw new AccessConflictException(
                "LAST_ADMIN",
                "This would leave the workspace without an admin who can sign in. "
                + "First give an admin role to a key, or to another user who has a way to sign in.");
    }

    /// <summary>Stores a user, key or role under the same check.</summary>
    public static ValueTask<StoredRecord> PutAsync(UnitOfWork work, RecordDraft draft, bool mayDemote) =>
        KeepAsync(work, mayDemote, () => work.SystemRecords.PutAsync(draft));

    private static async ValueTask<Standing> StandingAsync(UnitOfWork work)
    {
        if (await RoleHolders.AnyKeyAsync(work, IsAdminAsync).ConfigureAwait(false))
        {
            return Standing.AdminCanSignIn;
        }

        var standing = Standing.NoAdmin;
        var admins = RoleHolders.UsersAsync(work.SystemRecords, IsAdminAsync).Where(user => !user.IsBanned);
        await foreach (var user in admins.ConfigureAwait(false))
        {
            if (await CanSignInAsync(work, user).ConfigureAwait(false))
            {
                return Standing.AdminCanSignIn;
            }

            standing = Standing.AdminCannotSignIn;
        }

        return standing;

        ValueTask<bool> IsAdminAsync(IReadOnlyList<string> roles) => IsAmongAsync(work, roles);
    }

    /// <remarks>The command line cannot see the server's settings, so it takes every way to sign in to be on.</remarks>
    private static async ValueTask<bool> CanSignInAsync(UnitOfWork work, User user) =>
        work.Session.Engine.SignInMethods is { Count: > 0 } methods
            ? await methods.ToAsyncEnumerable().AnyAsync((method, _) => method.AdmitsAsync(work, user.Id)).ConfigureAwait(false)
            : user.IsEmailVerified
                || user.Kind == User.Application
                || await new UserStore(work).IdentitiesAsync(user).ConfigureAwait(false) is not [];
}
