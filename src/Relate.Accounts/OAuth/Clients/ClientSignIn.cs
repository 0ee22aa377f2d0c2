using Relate.Engine;
using Relate.Model;

namespace Relate.Accounts;

/// <summary>An application's user signs in through its OAuth client, if that may ask for everything by itself.</summary>
internal sealed class ClientSignIn(AccountSetup setup) : ISignInMethod
{
    public async ValueTask<bool> AdmitsAsync(UnitOfWork work, string userId) => setup.HasOAuth && await work.SystemRecords
        .MatchAsync(OAuthClient.Schema, Filter.Equal(OAuthClient.UserField, userId))
        .Select(record => new OAuthClient(work.WorkspaceName, record))
        .AnyAsync(client => client.GrantTypes.Contains(ClientGrants.Credentials) && client.MayAskFor("*", work.Schema));
}
