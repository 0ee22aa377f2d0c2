using Relate.Engine;
using Relate.Users;

namespace Relate.Accounts;

/// <summary>Sets a new password, which ends every sign-in of its user and every link that was mailed to them.</summary>
internal sealed class PasswordChanges(
    AccountSetup setup, PasswordCheck passwords, LogIns logIns, AttemptLimits attempts, Postbox postbox)
{
    public ValueTask MailResetLinkAsync(Visitor visitor, string email) => postbox.PostLinkAsync(
        visitor, email, LinkPurpose.Reset, setup.Accounts.LinkLifetime, new Letters(setup, visitor).ResetPassword);

    /// <summary>Checks the link before the slow hashing and uses it up last, so it survives a rejected password.</summary>
    public async ValueTask ResetAsync(Visitor visitor, string token, string password)
    {
        await visitor.Session.ReadAsync(work => new LinkStore(work).GetAsync(token, LinkPurpose.Reset), visitor.Aborted);
        var hash = await passwords.HashNewAsync(visitor.Session, password, "password");
        var user = await visitor.Session.WriteAsync(
            async work => await SetAsync(work, await new LinkStore(work).UseMailedAsync(token, LinkPurpose.Reset), hash),
            visitor.Aborted);
        await attempts.ForgiveAsync(visitor, user.Email!);
    }

    /// <param name="http">The request.</param>
    /// <param name="session">Has the user as its caller, so that the change fails if their sign-in ends meanwhile.</param>
    /// <param name="current">The current password. It counts towards the guess limit, as the token may be stolen.</param>
    /// <param name="password">The new one.</param>
    /// <returns>A new sign-in in place of the caller's.</returns>
    public async ValueTask<LogIn> ChangeAsync(HttpContext http, Session session, string current, string password)
    {
        var visitor = new Visitor(http, session.AsTrusted());
        var user = await session.ReadAsync(work => ValueTask.FromResult(work.SignedInUser), visitor.Aborted);
        if (user.Email is null || (await passwords.TryProveAsync(visitor, user.Email, current))?.Id != user.Id)
        {
            throw new RecordValidationException("currentPassword", "This is not your current password.");
        }

        var hash = password != current
            ? await passwords.HashNewAsync(session, password, "newPassword")
            : throw new RecordValidationException("newPassword", "The new password must differ from the current one.");
        return await session.WriteAsync(
            async work =>
            {
                var account = await Account.OfAsync(work.SystemRecords, work.SignedInUser);
                return await logIns.StartAsync(work, await SetAsync(work, account, hash));
            },
            visitor.Aborted);
    }

    private static async ValueTask<User> SetAsync(UnitOfWork work, Account account, string hash)
    {
        account.PasswordHash = hash;
        await account.TrySaveAsync(work);
        await AuditTrail.AddAsync(work, "user.passwordChanged", account.User.Id);
        return await new UserStore(work).SignOutAsync(account.User);
    }
}
