using Relate.Engine;
using Relate.Storage;

namespace Relate.Users;

/// <summary>What a token from an outside provider says, once its signature has been checked.</summary>
internal sealed record OutsideSignIn(Identity Identity, UserProfile Profile, DateTimeOffset IssuedAt)
{
    public string Kind { get; init; } = User.Person;

    public IReadOnlyList<string> Roles { get; init; } = [];

    /// <summary>The name that the one trusted tenant knows them by, which they cannot choose themselves.</summary>
    public string? PrincipalName { get; init; }

    public IEnumerable<string> ProvenNames =>
        new[] { PrincipalName, Profile.IsEmailVerified ? Profile.Email : null }.OfType<string>();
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
        if (await users.FindAsync(signIn.Identity).ConfigureAwait(false) is not null)
        {
            return;
        }

        if (await FindAwaitedAsync(work).ConfigureAwait(false) is { } provisioned)
        {
            await users.LinkAsync(provisioned, signIn.Identity).ConfigureAwait(false);
            await AuditTrail.AddAsync(work, "user.identityChanged", provisioned.Id).ConfigureAwait(false);
        }
        else if (await MaySignUpAsync(work).ConfigureAwait(false))
        {
            var user = await users.SignUpAsync(signIn.Profile, kind: signIn.Kind).ConfigureAwait(false);
            await users.LinkAsync(user, signIn.Identity).ConfigureAwait(false);
        }
    }

    protected override async ValueTask<User?> FindUserAsync(UnitOfWork work) =>
        await new UserStore(work).FindAsync(signIn.Identity).ConfigureAwait(false)
        ?? (await FindAwaitedAsync(work).ConfigureAwait(false) is not null || await MaySignUpAsync(work).ConfigureAwait(false)
            ? throw new FirstSignInException()
            : null);

    protected override ValueTask CheckSignInAsync(UnitOfWork work, User user) => signIn.IssuedAt <= user.SignedOutAt
        ? throw new UnauthorizedException("This token was issued before your sign-ins were ended. Get a new one.")
        : ValueTask.CompletedTask;

    /// <summary>
    /// A token names no workspace. Its roles hold in the default one, and elsewhere only if sign-up is open there.
    /// </summary>
    protected override IEnumerable<string> TokenRoles(UnitOfWork work) =>
        IsDefault(work) || signUp == SignUp.EveryWorkspace ? signIn.Roles : [];

    private static bool IsDefault(UnitOfWork work) => work.WorkspaceName == Workspace.DefaultName;

    /// <summary>
    /// Finds the user that a directory (SCIM) made ahead of their first sign-in, by name or address. A name can pass to someone
    /// else, so a user who has signed in with this provider before is never matched.
    /// </summary>
    private async ValueTask<User?> FindAwaitedAsync(UnitOfWork work)
    {
        var users = new UserStore(work);
        foreach (var name in signIn.ProvenNames)
        {
            if (await users.FindAsync(Identity.Awaiting(name)).ConfigureAwait(false) is { } user
                && !(await users.IdentitiesAsync(user).ConfigureAwait(false))
                    .Exists(identity => identity.Provider == signIn.Identity.Provider))
            {
                return user;
            }
        }

        return null;
    }

    /// <summary>Someone who would hold no role could do nothing, so they leave no record either.</summary>
    private async ValueTask<bool> MaySignUpAsync(UnitOfWork work) =>
        (signUp == SignUp.EveryWorkspace || (signUp == SignUp.DefaultWorkspace && IsDefault(work)))
        && ((signIn.Kind == User.Person && work.Schema.Access.DefaultRole is not null)
            || (await new RoleStore(work).FindAsync(signIn.Roles).ConfigureAwait(false)).Count > 0);
}
