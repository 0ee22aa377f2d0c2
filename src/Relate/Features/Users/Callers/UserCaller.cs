using Relate.Engine;
using Relate.Model;

namespace Relate.Users;

/// <summary>Whoever sent a token that stands for a user. Each way to sign in derives from this.</summary>
internal abstract class UserCaller : Caller
{
    public sealed override async ValueTask<AccessPolicy> ResolveAsync(UnitOfWork work)
    {
        var user = await FindUserAsync(work).ConfigureAwait(false) ?? throw StrangerTo(work.WorkspaceName);
        KnownAs = user.Id;
        if (user.IsBanned)
        {
            throw new ForbiddenException("You have been banned from this workspace.");
        }

        await CheckSignInAsync(work, user).ConfigureAwait(false);
        var roles = await new RoleStore(work).FindAsync(user.AllRoles.Concat(TokenRoles(work))).ConfigureAwait(false);
        var ceiling = Ceiling(work) is { } permissions ? Role.Of("token", permissions) : null;
        return new RolePolicy(new UserPrincipal(user), roles, ceiling);
    }

    public override RelateException StrangerTo(string workspace) =>
        new ForbiddenException($"You are not a user of the workspace {Quote.Text(workspace)}. Ask its admin to add you.");

    /// <returns>Null if the token stands for no user of this workspace.</returns>
    protected abstract ValueTask<User?> FindUserAsync(UnitOfWork work);

    /// <summary>Refuses a sign-in that has been ended. It reads in the request's transaction, so it is never stale.</summary>
    /// <exception cref="UnauthorizedException">The user must sign in again.</exception>
    protected abstract ValueTask CheckSignInAsync(UnitOfWork work, User user);

    /// <summary>The roles that the token gives, besides those that are stored.</summary>
    protected virtual IEnumerable<string> TokenRoles(UnitOfWork work) => [];

    /// <summary>The most that the token may do, whatever the user may; null for no such limit.</summary>
    protected virtual IEnumerable<Permission>? Ceiling(UnitOfWork work) => null;
}
