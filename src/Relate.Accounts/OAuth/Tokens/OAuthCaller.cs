using Relate.Engine;
using Relate.Model;

namespace Relate.Accounts;

/// <summary>
/// A client with an access token. It may do what the user, the token and the client's registration all allow now.
/// </summary>
internal sealed class OAuthCaller(string signInId, string clientId, IReadOnlyList<string> scopes) : SignInCaller(signInId)
{
    /// <summary>The client's registration, as <see cref="FitsAsync"/> last read it.</summary>
    private OAuthClient? client;

    /// <summary>The token's signature has been checked, so nobody else can use up this sign-in's rate limit.</summary>
    public override string RateKey => SignInId;

    protected override async ValueTask<bool> FitsAsync(UnitOfWork work, SignIn signIn)
    {
        var found = await new ClientStore(work).FindAsync(clientId);
        client = found ?? client;
        return found is not null;
    }

    protected override IEnumerable<Permission> Ceiling(UnitOfWork work) => scopes
        .Select(scope => OAuthScopes.PermissionOf(scope, work.Schema))
        .OfType<Permission>()
        .Where(permission => client!.MayHave(permission, work.Schema));
}
