using System.Text;
using Relate.Access;
using Relate.Engine;
using Relate.Queries;
using Relate.Storage;
using Relate.Values;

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
        RefuseLookalike(profile.Email!);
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

                await RefuseBannedAsync(work, link.Email);
                var user = await new UserStore(work)
                    .CreateAsync(new UserProfile(link.Name, link.Email) { IsEmailVerified = true });
                await new Account(user, null) { PasswordHash = link.PasswordHash }.TrySaveAsync(work);
                return link.Email;
            },
            visitor.Aborted);
        await attempts.ForgiveAsync(visitor, email);
    }

    /// <summary>The long s and the Kelvin sign compare as s and k, so their mailbox would prove another's address.</summary>
    private static void RefuseLookalike(string email)
    {
        if (email.Any(letter => !char.IsAscii(letter) && Ascii.IsValid(LetterCase.Fold($"{letter}"))))
        {
            throw new RecordValidationException("email", "This has a sign in place of a plain letter. Type the letter itself.");
        }
    }

    /// <summary>Someone from Entra or a directory has no account, and could otherwise return with a new one.</summary>
    private static async ValueTask RefuseBannedAsync(UnitOfWork work, string email)
    {
        var banned = Filter.And(Filter.Equal(User.EmailField, email), Filter.Equal(User.StatusField, User.Banned));
        if (await work.Rows.MatchAsync(User.Schema, banned).AnyAsync())
        {
            throw new ForbiddenException("A user with this address has been banned from this workspace.");
        }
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
