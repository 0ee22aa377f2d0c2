using Relate.Engine;
using Relate.Users;

namespace Relate.Accounts;

/// <summary>A user with the tokens that they have just been given.</summary>
internal sealed record LogIn(User User, TokenPair Tokens);

/// <summary>Starts and renews sign-ins, by password or by a mailed link.</summary>
internal sealed class LogIns(
    AccountSetup setup, PasswordCheck passwords, AttemptLimits attempts, Postbox postbox, TimeProvider time)
{
    public async ValueTask<LogIn> WithPasswordAsync(Visitor visitor, string email, string password)
    {
        var user = await passwords.ProveAsync(visitor, email, password);
        return await visitor.Session.WriteAsync(work => StartAsync(work, user), visitor.Aborted);
    }

    public ValueTask MailMagicLinkAsync(Visitor visitor, string email) => postbox.PostLinkAsync(
        visitor, email, LinkPurpose.LogIn, setup.Accounts.MagicLinkLifetime, new Letters(setup, visitor).MagicLink);

    public async ValueTask<LogIn> WithMagicLinkAsync(Visitor visitor, string token)
    {
        var logIn = await visitor.Session.WriteAsync(
            async work => await StartAsync(work, (await new LinkStore(work).UseMailedAsync(token, LinkPurpose.LogIn)).User),
            visitor.Aborted);
        await attempts.ForgiveAsync(visitor, logIn.User.Email!);
        return logIn;
    }

    public async ValueTask<LogIn> RefreshAsync(Visitor visitor, string refreshToken)
    {
        var next = TokenPair.After(refreshToken, setup.Accounts, time.GetUtcNow())
            ?? throw new UnauthorizedException("This is not a refresh token. Send the refreshToken of the last reply.");
        var user = await visitor.Session.WriteAsync(
            work => new SignInStore(work).RenewAsync(next.SignInId, refreshToken, next.Term), visitor.Aborted);
        return new LogIn(user ?? throw new UnauthorizedException("This sign-in has ended. Sign in again."), next);
    }

    public async ValueTask<LogIn> StartAsync(UnitOfWork work, User user)
    {
        var tokens = TokenPair.First(setup.Accounts, work.Now);
        await new SignInStore(work).StartAsync(tokens.SignInId, user, tokens.Term);
        return new LogIn(user, tokens);
    }
}
