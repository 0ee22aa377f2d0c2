using OpenIddict.Abstractions;
using OpenIddict.Server;
using Relate.Engine;
using static OpenIddict.Abstractions.OpenIddictConstants;
using static OpenIddict.Server.OpenIddictServerEvents;

namespace Relate.Accounts;

/// <summary>What is added to the requests that OpenIddict handles by itself.</summary>
internal sealed class ServerEvents(RelateEngine engine) :
    IOpenIddictServerHandler<ValidateAuthorizationRequestContext>,
    IOpenIddictServerHandler<ValidateDeviceAuthorizationRequestContext>,
    IOpenIddictServerHandler<ValidateTokenRequestContext>,
    IOpenIddictServerHandler<HandleRevocationRequestContext>
{
    public ValueTask HandleAsync(ValidateAuthorizationRequestContext context) => CheckScopesAsync(context, context.Request);

    public ValueTask HandleAsync(ValidateDeviceAuthorizationRequestContext context) => CheckScopesAsync(context, context.Request);

    public ValueTask HandleAsync(ValidateTokenRequestContext context) => CheckScopesAsync(context, context.Request);

    /// <summary>Ends the token's whole sign-in, because API requests check the sign-in and not the single token.</summary>
    public async ValueTask HandleAsync(HandleRevocationRequestContext context)
    {
        if (context.GenericTokenPrincipal?.GetClaim(TokenClaims.SignIn) is { } signIn)
        {
            await engine.EndSignInAsync(signIn, context.CancellationToken);
        }
    }

    /// <summary>
    /// OpenIddict's own check compares texts, and so would not know that <c>deal.*</c> covers <c>deal.read</c>.
    /// </summary>
    private async ValueTask CheckScopesAsync(BaseValidatingContext context, OpenIddictRequest request)
    {
        if (request.GetScopes() is { IsEmpty: false } scopes
            && await OAuthClient.FindAsync(engine, request.ClientId ?? "", context.CancellationToken) is var client
            && scopes.FirstOrDefault(scope => client?.MayAskFor(scope, engine.Schema) is not true) is { } refused)
        {
            // RFC 6749 allows only some of ASCII in a description.
            var shown = string.Concat(Quote.Shorten(refused).Where(letter => letter is > ' ' and <= '~' and not ('"' or '\\')));
            context.Reject(Errors.InvalidScope, $"There is no scope '{shown}' that this client may ask for.");
        }
    }
}
