using Relate.Engine;
using Relate.Model;

namespace Relate.Accounts;

/// <summary>
/// A client with an access token. It may do what the user, the token and the client's registration all allow now.
/// </summary>
internal sealed class OAuthCaller(string signInId, string clientId, IReadOnlyList<string> scopes) : SignInCaller(signInId)
{
    /// <summary>As the transaction that is resolving the caller read it.</summary>
    private OAuthClient? client;

    /// <summary>The signature has been checked, so this needs to be no secret.</summary>
    public override string RateKey => SignInId;

    protected override async ValueTask<bool> FitsAsync(UnitOfWork work, SignIn signIn)
    {
        var found = await OAuthClient.FindAsync(work, clientId);
        client = found ?? client;
        return found is not null;
    }

    protected override IEnumerable<Permission> Ceiling(UnitOfWork work) => scopes
        .Select(scope => OAuthScopes.PermissionOf(scope, work.Schema))
        .OfType<Permission>()
        .Where(permission => client!.MayHave(permission, work.Schema));
}
