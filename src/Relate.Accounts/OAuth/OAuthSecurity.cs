using Microsoft.OpenApi;
using Relate.Http;

namespace Relate.Accounts;

internal sealed class OAuthSecurity(AccountSetup setup, RelateSchema schema) : ISecurityDescription
{
    public IEnumerable<(string Name, OpenApiSecurityScheme Scheme)> SecuritySchemes(string server)
    {
        if (!setup.HasOAuth)
        {
            yield break;
        }

        var scopes = OAuthScopes.Listed(schema).Distinct()
            .ToDictionary(scope => scope, scope => OAuthScopes.Describe(scope, schema));
        var token = UrlOf(OAuthPaths.Token);
        yield return ("oauth", new OpenApiSecurityScheme
        {
            Type = SecuritySchemeType.OAuth2,
            Description = "The API's own OAuth server. The code flow needs PKCE. Scopes only narrow what the user may do.",
            Flows = new OpenApiOAuthFlows
            {
                AuthorizationCode = new()
                {
                    AuthorizationUrl = UrlOf(OAuthPaths.Authorize),
                    TokenUrl = token,
                    RefreshUrl = token,
                    Scopes = scopes,
                },
                ClientCredentials = new()
                {
                    TokenUrl = token,
                    Scopes = scopes.Where(scope => !OAuthScopes.IsStandard(scope.Key)).ToDictionary(),
                },
            },
        });
        yield return ("openId", new OpenApiSecurityScheme
        {
            Type = SecuritySchemeType.OpenIdConnect,
            Description = "The same server by discovery, which also tells of the device flow.",
            OpenIdConnectUrl = UrlOf(OAuthPaths.Discovery),
        });

        Uri UrlOf(string path) => new($"{setup.FixedApiUrl ?? server}/auth/{path}", UriKind.RelativeOrAbsolute);
    }
}
