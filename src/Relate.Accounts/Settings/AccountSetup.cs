using Microsoft.Extensions.Options;
using Relate.Http;

namespace Relate.Accounts;

/// <summary>What the settings and the open switch turn on, and at which address.</summary>
internal sealed class AccountSetup
{
    private readonly string prefix;

    public AccountSetup(
        IOptions<AccountSettings> accounts, IOptions<OAuthSettings> oauth, IOptions<HttpApiOptions> api, RelateSchema schema)
    {
        Accounts = accounts.Value;
        OAuth = oauth.Value;
        Api = api.Value;
        prefix = ApiRoutes.Root + schema.Api.Prefix;
    }

    public AccountSettings Accounts { get; }

    public OAuthSettings OAuth { get; }

    public HttpApiOptions Api { get; }

    public bool HasAccounts => Api.Open || Accounts.Mail.IsSet;

    public bool HasOAuth => Api.Open || OAuth.ProtectsKeys;

    /// <summary>Null only under the open switch, or with both features off.</summary>
    public string? FixedApiUrl =>
        string.IsNullOrEmpty(Accounts.Url) ? null : new Uri(Accounts.Url).AbsoluteUri.TrimEnd('/') + prefix;

    /// <summary>
    /// The API's URL. With <c>--open</c> and no Url setting it comes from the Host header, which must then be loopback. It is
    /// cached for the request, because <see cref="OAuthServer"/> later rewrites the request's path.
    /// </summary>
    public string ApiUrl(HttpRequest request) => FixedApiUrl
        ?? (string)(request.HttpContext.Items[this] ??= $"{request.Scheme}://{request.Host}{request.PathBase}{prefix}");

    /// <summary>Where the routes of this package are, which is also the OAuth issuer.</summary>
    public string AuthUrl(HttpRequest request) => $"{ApiUrl(request)}/auth";
}
