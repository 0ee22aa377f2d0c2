using System.Text;
using Relate.Engine;
using Relate.Storage;
using Relate.Users;

namespace Relate.Accounts;

/// <summary>
/// Registers users. The name and password hash are kept with the mailed link, and the user is created only when the link is
/// followed. So a stranger can neither reserve someone else's address nor choose the password that its owner then confirms.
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
        await postbox.PostAsync(visitor, email, ComposeAsync);

        async ValueTask<Letter?> ComposeAsync(UnitOfWork work)
        {
            if (await Account.FindAsync(work, email) is { } account)
            {
                return letters.AlreadyRegistered(account.User.Email!);
            }

            var links = new LinkStore(work);
            await links.RequireUnsharedAsync(email);
            return await new UserAddresses(work.SystemRecords).HoldersAsync(email) is [{ IsEmailVerified: true } owner]
                ? letters.SignsInElsewhere(owner.Email!)
                : letters.VerifyEmail(email, await links.IssueAsync(profile, hash, setup.Accounts.LinkLifetime));
        }
    }

    public async ValueTask VerifyAsync(Visitor visitor, string token)
    {
        RequireOpen(visitor);
        var email = await visitor.Session.WriteAsync(
            async work =>
            {
                var link = await new LinkStore(work).UseAsync(token, LinkPurpose.Verify);
                await RequireAvailableAsync(work, link.Email);
                var user = await new UserStore(work)
                    .SignUpAsync(new UserProfile(link.Name, link.Email) { IsEmailVerified = true });
                await new Account(user, null) { PasswordHash = link.PasswordHash }.TrySaveAsync(work);
                return link.Email;
            },
            visitor.Aborted);
        await attempts.ForgiveAsync(visitor, email);
    }

    /// <summary>
    /// Refuses the long s (U+017F) and the Kelvin sign (U+212A), which compare equal to s and k. Otherwise the owner of a mailbox
    /// spelled with one of them could confirm the plain address, which belongs to someone else.
    /// </summary>
    private static void RefuseLookalike(string email)
    {
        if (email.Any(letter => !char.IsAscii(letter) && Ascii.IsValid(LetterCase.Fold($"{letter}"))))
        {
            throw new RecordValidationException("email", "This has a sign in place of a plain letter. Type the letter itself.");
        }
    }

    private static async ValueTask RequireAvailableAsync(UnitOfWork work, string email)
    {
        var holders = await new UserAddresses(work.SystemRecords).HoldersAsync(email);
        if (holders.Exists(holder => holder.IsBanned) && await Account.FindAsync(work, email) is null)
        {
            throw new ForbiddenException("A user with this address has been banned from this workspace.");
        }

        if (!UserAddresses.YieldToOwner(holders))
        {
            throw new RecordValidationException("token", "This address has an account already. Sign in with it.");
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
