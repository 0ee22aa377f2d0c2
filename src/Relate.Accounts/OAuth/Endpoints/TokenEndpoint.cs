using Microsoft.AspNetCore;
using Microsoft.AspNetCore.Authentication;
using OpenIddict.Abstractions;
using Relate.Engine;
using static OpenIddict.Abstractions.OpenIddictConstants;

namespace Relate.Accounts;

/// <summary>Decides a token request whose client, code, verifier and redirect OpenIddict has found to be right.</summary>
internal sealed class TokenEndpoint(RelateEngine engine, AccountSetup setup, Grants grants)
{
    public async Task ServeAsync(HttpContext http)
    {
        var request = http.GetOpenIddictServerRequest()!;
        await (request.IsClientCredentialsGrantType()
            ? ServeClientAsync(http, request)
            : grants.RenewAsync(http, (await http.AuthenticateAsync(Grants.Scheme)).Principal!));
    }

    private async Task ServeClientAsync(HttpContext http, OpenIddictRequest request)
    {
        var (client, user) = await engine.ReadAtAsync(
            request.ClientId!,
            async (work, _) => await new ClientStore(work).FindAsync(request.ClientId!) is { } found
                ? (found, await new ClientStore(work).UserOfAsync(found))
                : default,
            http.RequestAborted);
        if (user is not { IsBanned: false } application)
        {
            await Grants.RefuseAsync(http, Errors.UnauthorizedClient, "This client has been banned from its workspace.");
            return;
        }

        // No person takes part, so OpenID Connect's own scopes have no meaning.
        var scopes = request.GetScopes() is { IsEmpty: false } asked
            ? asked.Where(scope => !OAuthScopes.IsStandard(scope))
            : client.Scopes;
        await grants.StartAsync(http, client, application, scopes, setup.Accounts.AccessTokenLifetime);
    }
}
