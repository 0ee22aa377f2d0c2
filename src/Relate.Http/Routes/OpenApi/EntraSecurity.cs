using Microsoft.Extensions.Options;
using Microsoft.OpenApi;

namespace Relate.Http;

internal sealed class EntraSecurity(IOptions<EntraOptions> options) : ISecurityDescription
{
    public IEnumerable<(string Name, OpenApiSecurityScheme Scheme)> SecuritySchemes(string server)
    {
        var entra = options.Value;
        if (!entra.IsOn)
        {
            yield break;
        }

        var authority = entra.AuthorityUrl.TrimEnd('/');
        var issuer = authority.EndsWith("/v2.0", StringComparison.Ordinal) ? authority : $"{authority}/v2.0";
        yield return ("entra", new OpenApiSecurityScheme
        {
            Type = SecuritySchemeType.OpenIdConnect,
            Description = $"An access token of Microsoft Entra for `api://{entra.ClientId}`.",
            OpenIdConnectUrl = new Uri($"{issuer}/.well-known/openid-configuration"),
        });
    }
}
