using System.Security.Claims;
using Microsoft.AspNetCore.Authentication;
using OpenIddict.Abstractions;
using OpenIddict.Server.AspNetCore;
using Relate.Engine;
using Relate.Users;
using static OpenIddict.Abstractions.OpenIddictConstants;

namespace Relate.Accounts;

/// <summary>Tells OpenIddict the outcome of a request: whom to issue tokens for, or why not.</summary>
internal sealed class Grants(RelateEngine engine, AccountSetup setup)
{
    public const string Scheme = OpenIddictServerAspNetCoreDefaults.AuthenticationScheme;

    /// <summary>How long a code can be traded for tokens.</summary>
    public static readonly TimeSpan CodeLifetime = TimeSpan.FromMinutes(5);

    /// <summary>How long a device waits for its user.</summary>
    public static readonly TimeSpan DeviceLifetime = TimeSpan.FromMinutes(10);

    public static Task RefuseAsync(HttpContext http, string error, string description) => http.ForbidAsync(
        Scheme,
        new AuthenticationProperties(new Dictionary<string, string?>
        {
            [OpenIddictServerAspNetCoreConstants.Properties.Error] = error,
            [OpenIddictServerAspNetCoreConstants.Properties.ErrorDescription] = description,
        }));

    /// <summary>Stores a sign-in, and has OpenIddict issue its code or tokens. It ends unless renewed in its lifetime.</summary>
    public async Task StartAsync(HttpContext http, OAuthClient client, User user, IEnumerable<string> scopes, TimeSpan lifetime)
    {
        var signIn = new PlacedId(client.WorkspaceName, Secrets.New());
        var term = new SignInTerm(Secrets.New(), lifetime);
        await engine.Open(Caller.Trusted, client.WorkspaceName)
            .WriteAsync(work => new SignInStore(work).StartAsync(signIn.Id, user, term), http.RequestAborted);

        var identity = new ClaimsIdentity(Scheme)
            .SetClaim(Claims.Subject, user.Id)
            .SetClaim(Claims.AuthenticationTime, engine.Time.GetUtcNow().ToUnixTimeSeconds())
            .SetClaim(TokenClaims.SignIn, signIn.ToString())
            .SetScopes(scopes)
            .SetResources(setup.ApiUrl(http.Request));
        await IssueAsync(http, identity, user, term);
    }

    /// <summary>
    /// Exchanges a code or refresh token for new tokens. If two requests send the same one, at most one succeeds.
    /// </summary>
    public async Task RenewAsync(HttpContext http, ClaimsPrincipal presented)
    {
        var settings = setup.Accounts;
        var lifetime = presented.HasScope(Scopes.OfflineAccess) ? settings.RefreshTokenLifetime : settings.AccessTokenLifetime;
        var term = new SignInTerm(Secrets.New(), lifetime);
        var user = await engine.WriteAtAsync(
            presented.GetClaim(TokenClaims.SignIn)!,
            (work, id) => new SignInStore(work).RenewAsync(id, presented.GetClaim(TokenClaims.Renewal)!, term),
            http.RequestAborted);
        await (user is null
            ? RefuseAsync(http, Errors.InvalidGrant, "The sign-in has ended. The user must sign in again.")
            : IssueAsync(http, new ClaimsIdentity(presented.Claims, Scheme), user.Value, term));
    }

    private static Task IssueAsync(HttpContext http, ClaimsIdentity identity, User user, SignInTerm term)
    {
        var email = identity.HasScope(Scopes.Email) ? user.Email : null;
        identity.SetAuthorizationId(identity.GetClaim(TokenClaims.SignIn))
            .SetClaim(TokenClaims.Renewal, term.Renewal)
            .SetClaim(Claims.Name, identity.HasScope(Scopes.Profile) ? user.Name : null)
            .SetClaim(Claims.Email, email)
            .SetClaim(Claims.EmailVerified, email is null ? (bool?)null : user.IsEmailVerified)
            .SetDestinations(claim => claim.Type switch
            {
                TokenClaims.SignIn => [Destinations.AccessToken],
                Claims.Name or Claims.Email or Claims.EmailVerified or Claims.AuthenticationTime => [Destinations.IdentityToken],
                _ => [],
            });
        return http.SignInAsync(Scheme, new ClaimsPrincipal(identity));
    }
}
