using System.Security.Claims;
using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Authentication.JwtBearer;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Microsoft.Identity.Web;
using Microsoft.IdentityModel.Tokens;

namespace Relate.Http;

/// <summary>
/// Checks a token with Microsoft.Identity.Web. The library gets a service container of its own, so that it neither changes nor
/// depends on the authentication that the application has set up.
/// </summary>
internal sealed class EntraTokenValidator : IDisposable
{
    private const string Scheme = JwtBearerDefaults.AuthenticationScheme;

    private static readonly TimeSpan ClockSkew = TimeSpan.FromMinutes(1);

    private readonly ServiceProvider services;

    public EntraTokenValidator(EntraOptions settings, ILoggerFactory loggers)
    {
        var container = new ServiceCollection()
            .AddSingleton(loggers)
            .AddLogging()
            .AddSingleton<IConfiguration>(new ConfigurationBuilder().Build());
        container.AddAuthentication()
            .AddMicrosoftIdentityWebApi(bearer => Configure(bearer, settings), identity => Configure(identity, settings), Scheme);
        services = container.BuildServiceProvider();
    }

    /// <exception cref="UnauthorizedException">The token is invalid. The library's reason goes only to the log.</exception>
    public async Task<ClaimsPrincipal> ValidateAsync(string token, CancellationToken cancellationToken)
    {
        await using var scope = services.CreateAsyncScope();
        var request = new DefaultHttpContext { RequestServices = scope.ServiceProvider, RequestAborted = cancellationToken };
        request.Request.Headers.Authorization = $"Bearer {token}";
        try
        {
            var result = await request.AuthenticateAsync(Scheme);
            return result.Principal ?? throw Refusal(result.Failure);
        }
        catch (UnauthorizedAccessException)
        {
            throw new UnauthorizedException("This token has neither a scope nor an app role of this API.");
        }
    }

    public void Dispose() => services.Dispose();

    private static void Configure(JwtBearerOptions bearer, EntraOptions settings)
    {
        bearer.MapInboundClaims = false;
        bearer.RequireHttpsMetadata = !new Uri(settings.AuthorityUrl).IsLoopback;

        // The library tries this issuer first, and then those of the tenant's metadata, such as that of version 1 tokens.
        bearer.TokenValidationParameters.ValidIssuer = $"{settings.AuthorityUrl.TrimEnd('/')}/v2.0";

        // Both audiences name this API. By default the library accepts only one for each version of token. But a version 1 token
        // has whichever its client asked for: the bare id for the console, and usually the URI for others.
        bearer.TokenValidationParameters.ValidAudiences = [settings.ClientId, $"api://{settings.ClientId}"];
        bearer.TokenValidationParameters.ClockSkew = ClockSkew;
        bearer.TokenValidationParameters.ValidAlgorithms = [SecurityAlgorithms.RsaSha256];
    }

    private static void Configure(MicrosoftIdentityOptions identity, EntraOptions settings)
    {
        identity.ClientId = settings.ClientId;
        if (string.IsNullOrEmpty(settings.Authority))
        {
            identity.Instance = settings.Instance;
            identity.TenantId = settings.TenantId;
        }
        else
        {
            identity.Authority = settings.Authority;
        }
    }

    private static UnauthorizedException Refusal(Exception? failure) => new(failure switch
    {
        SecurityTokenExpiredException => "This token has expired. Get a new one.",
        SecurityTokenNotYetValidException => "This token is not valid yet.",
        SecurityTokenInvalidAudienceException => "This token was issued for another API.",
        SecurityTokenInvalidIssuerException => "This token is from an issuer that this API does not trust.",
        _ => "This token is malformed, or is not signed with a known key of the tenant.",
    });
}
