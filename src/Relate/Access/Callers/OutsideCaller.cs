using Relate.Engine;
using Relate.Storage;

namespace Relate.Access;

/// <summary>What a token from an outside provider says, once its signature has been checked.</summary>
internal sealed record OutsideSignIn(Identity Identity, UserProfile Profile, DateTimeOffset IssuedAt)
{
    public string Kind { get; init; } = User.Person;

    public IReadOnlyList<string> Roles { get; init; } = [];
}

/// <summary>Someone who signed in elsewhere, and may be a user of several workspaces under the one identity.</summary>
internal sealed class OutsideCaller(OutsideSignIn signIn, SignUp signUp) : UserCaller
{
    public OutsideSignIn SignIn => signIn;

    public override string RateKey => $"{signIn.Identity.Provider} {signIn.Identity.Subject}";

    public override bool IsPortable => true;

    public override async ValueTask<bool> BelongsAsync(UnitOfWork work) =>
        await new UserStore(work).FindAsync(signIn.Identity).ConfigureAwait(false) is { IsBanned: false };

    public override async ValueTask EnrolAsync(UnitOfWork work)
    {
        var users = new UserStore(work);
        if (await users.FindAsync(signIn.Identity).ConfigureAwait(false) is null)
        {
            var user = await users.CreateAsync(signIn.Profile, kind: signIn.Kind).ConfigureAwait(false);
            await users.LinkAsync(user, signIn.Identity).ConfigureAwait(false);
        }
    }

    protected override async ValueTask<User?> FindUserAsync(UnitOfWork work) =>
        await new UserStore(work).FindAsync(signIn.Identity).ConfigureAwait(false)
        ?? (await MaySignUpAsync(work).ConfigureAwait(false) ? throw new FirstSignInException() : null);

    protected override ValueTask CheckSignInAsync(UnitOfWork work, User user) => signIn.IssuedAt <= user.SignedOutAt
        ? throw new UnauthorizedException("This token was issued before your sign-ins were ended. Get a new one.")
        : ValueTask.CompletedTask;

    /// <summary>The provider knows nothing of workspaces, so its roles hold in the others only if all are open to it.</summary>
    protected override IEnumerable<string> TokenRoles(UnitOfWork work) =>
        IsDefault(work) || signUp == SignUp.EveryWorkspace ? signIn.Roles : [];

    private static bool IsDefault(UnitOfWork work) => work.Session.WorkspaceName == Workspace.DefaultName;

    /// <summary>Someone who would hold no role could do nothing, so they leave no record either.</summary>
    private async ValueTask<bool> MaySignUpAsync(UnitOfWork work) =>
        (signUp == SignUp.EveryWorkspace || (signUp == SignUp.DefaultWorkspace && IsDefault(work)))
        && ((signIn.Kind == User.Person && work.Schema.Access.DefaultRole is not null)
            || (await new RoleStore(work).FindAsync(signIn.Roles).ConfigureAwait(false)).Count > 0);
}
