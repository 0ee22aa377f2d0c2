using Relate.Engine;
using Relate.Users;

namespace Relate.Accounts;

/// <summary>Whoever sent a token of a stored sign-in. The rows are cached, so checking it usually costs no extra read.</summary>
internal abstract class SignInCaller(string signInId) : UserCaller
{
    public string SignInId => signInId;

    public override RelateException StrangerTo(string workspace) =>
        new UnauthorizedException(
            $"This sign-in has ended, or is not one of the workspace {Quote.Text(workspace)}. Sign in again.");

    /// <summary>Whether the token that was sent is one of this sign-in's.</summary>
    protected abstract ValueTask<bool> FitsAsync(UnitOfWork work, SignIn signIn);

    protected sealed override async ValueTask<User?> FindUserAsync(UnitOfWork work) =>
        await new SignInStore(work).FindAsync(signInId) is { } signIn && await FitsAsync(work, signIn)
            ? await new UserStore(work).FindAsync(signIn.UserId)
            : null;

    protected sealed override async ValueTask CheckSignInAsync(UnitOfWork work, User user)
    {
        if ((await new SignInStore(work).FindAsync(signInId))?.HoldsFor(user, work.Now) is not true)
        {
            throw StrangerTo(work.WorkspaceName);
        }
    }
}
