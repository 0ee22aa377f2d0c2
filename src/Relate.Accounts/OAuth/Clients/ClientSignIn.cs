using Relate.Engine;
using Relate.Model;

namespace Relate.Accounts;

/// <summary>Says that an application user can sign in if its OAuth client has client credentials and the scope *.</summary>
internal sealed class ClientSignIn(AccountSetup setup) : ISignInMethod
{
    public async ValueTask<bool> AdmitsAsync(UnitOfWork work, string userId) => setup.HasOAuth && await work.SystemRecords
        .MatchAsync(OAuthClient.Schema, Filter.Equal(OAuthClient.UserField, userId))
        .Select(record => new OAuthClient(work.WorkspaceName, record))
        .AnyAsync(client => client.GrantTypes.Contains(ClientGrants.Credentials) && client.MayAskFor("*", work.Schema));
}
