using Relate.Engine;

namespace Relate.Accounts;

/// <summary>Whoever sent the access token of a log-in.</summary>
internal sealed class AccountCaller(string signInId, string token) : SignInCaller(signInId)
{
    public override string RateKey { get; } = Secrets.Hash(token);

    protected override ValueTask<bool> FitsAsync(UnitOfWork work, SignIn signIn) => new(signIn.Issued(token));
}
