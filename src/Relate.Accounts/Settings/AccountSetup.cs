using Microsoft.Extensions.Options;
using Relate.Http;

namespace Relate.Accounts;

/// <summary>What the settings and the open switch turn on, and at which address.</summary>
internal sealed class AccountSetup(
    IOptions<AccountSettings> accounts, IOptions<OAuthSettings> oauth, IOptions<HttpApiOptions> api, RelateSchema schema)
{
    /// <summary>The path that the API is served under, such as <c>/api</c>.</summary>
    public string ApiPath { get; } = ApiRoutes.Root + schema.Api.Prefix;

    public AccountSettings Accounts { get; } = accounts.Value;

    public OAuthSettings OAuth { get; } = oauth.Value;

    public HttpApiOptions Api { get; } = api.Value;

    public bool HasAccounts => Api.Open || Accounts.Mail.IsSet;

    public bool HasOAuth => Api.Open || OAuth.ProtectsKeys;

    /// <summary>Null only under the open switch, or with both features off.</summary>
    public string? FixedApiUrl =>
        string.IsNullOrEmpty(Accounts.Url) ? null : new Uri(Accounts.Url).AbsoluteUri.TrimEnd('/') + ApiPath;

    /// <summary>
    /// The API's URL. With <c>--open</c> and no Url setting it comes from the Host header, which must then be loopback. It is
    /// cached for the request, because <see cref="OAuthServer"/> later rewrites the request's path.
    /// </summary>
    public string ApiUrl(HttpRequest request) => FixedApiUrl
        ?? (string)(request.HttpContext.Items[this] ??= $"{request.Scheme}://{request.Host}{request.PathBase}{ApiPath}");

    /// <summary>Where the routes of this package are, which is also the OAuth issuer.</summary>
    public string AuthUrl(HttpRequest request) => $"{ApiUrl(request)}/auth";
}
