using Relate.Access;
using Relate.Storage;

namespace Relate.Accounts;

/// <summary>
/// Registers users. The name and the password wait in the mailed link, and the user is made when it is followed. So nobody
/// can hold an address that is not theirs, or set a password that its owner's own link would then confirm.
/// </summary>
internal sealed class SignUps(AccountSetup setup, PasswordCheck passwords, AttemptLimits attempts, Postbox postbox)
{
    public async ValueTask RegisterAsync(Visitor visitor, UserProfile profile, string password)
    {
        RequireOpen(visitor);
        var hash = await passwords.HashNewAsync(visitor.Session, password, "password");
        var letters = new Letters(setup, visitor);
        var email = profile.Email!;
        await postbox.PostAsync(visitor, email, async (session, cancellationToken) => await session.WriteAsync(
            async work => await Account.FindAsync(work, email) is { } account
                ? letters.AlreadyRegistered(account.User.Email!)
                : letters.VerifyEmail(email, await new LinkStore(work).IssueAsync(profile, hash, setup.Accounts.LinkLifetime)),
            cancellationToken));
    }

    public async ValueTask VerifyAsync(Visitor visitor, string token)
    {
        RequireOpen(visitor);
        var email = await visitor.Session.WriteAsync(
            async work =>
            {
                var link = await new LinkStore(work).UseAsync(token, LinkPurpose.Verify);
                if (await Account.FindAsync(work, link.Email) is not null)
                {
                    throw new RecordValidationException("token", "This address has an account already. Sign in with it.");
                }

                var user = await new UserStore(work)
                    .CreateAsync(new UserProfile(link.Name, link.Email) { IsEmailVerified = true });
                await new Account(user, null) { PasswordHash = link.PasswordHash }.TrySaveAsync(work);
                return link.Email;
            },
            visitor.Aborted);
        await attempts.ForgiveAsync(visitor, email);
    }

    private void RequireOpen(Visitor visitor)
    {
        var isDefault = visitor.Session.WorkspaceName == Workspace.DefaultName;
        if (setup.Accounts.SignUp != SignUp.EveryWorkspace && !(setup.Accounts.SignUp == SignUp.DefaultWorkspace && isDefault))
        {
            throw new ForbiddenException("This workspace takes no sign-ups. Ask its admin to add you.");
        }
    }
}
