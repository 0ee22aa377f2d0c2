using System.Text.Json;
using Microsoft.Extensions.DependencyInjection;
using Relate.Engine;
using Relate.Http;

namespace Relate.Accounts;

internal sealed class OAuthScheme(AccountSetup setup, IServiceProvider services) : IBearerScheme
{
    /// <summary>How every JWT starts.</summary>
    private const string JwtStart = "eyJ";

    public string Name => "oauth";

    public bool IsOn => setup.HasOAuth;

    /// <remarks>The reader is resolved only for a JWT, so that a request with an API key does not load its libraries.</remarks>
    public ValueTask<Caller?> ReadAsync(HttpContext context, string token) => token.StartsWith(JwtStart, StringComparison.Ordinal)
        ? services.GetRequiredService<AccessTokenReader>().ReadAsync(context, token)
        : default;

    /// <summary>Under the open switch there may be no fixed address, and the issuer is then given as a path.</summary>
    public void Describe(Utf8JsonWriter writer) => writer.WriteString("issuer", $"{setup.FixedApiUrl ?? setup.ApiPath}/auth");
}
