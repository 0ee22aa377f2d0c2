using System.Globalization;
using System.Security.Claims;
using System.Text.Json;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Options;
using Relate.Engine;
using Relate.Model;
using Relate.Users;

namespace Relate.Http;

/// <summary>Access tokens of Microsoft Entra, for people and for applications.</summary>
internal sealed class EntraScheme(IOptions<EntraOptions> options, ILoggerFactory loggers) : IBearerScheme, IDisposable
{
    private readonly EntraOptions settings = options.Value;

    /// <summary>Microsoft.Identity.Web is loaded with the first token, and so never delays the start.</summary>
    private readonly Lazy<EntraTokenValidator> validator = new(() => new EntraTokenValidator(options.Value, loggers));

    public string Name => Identity.Entra;

    public bool IsOn => settings.IsOn;

    public bool IsFallback => true;

    public async ValueTask<Caller?> ReadAsync(HttpContext context, string token) => token.AsSpan().Count('.') == 2
        ? new OutsideCaller(SignInOf(await validator.Value.ValidateAsync(token, context.RequestAborted)), settings.SignUp)
        : null;

    public void Describe(Utf8JsonWriter writer)
    {
        writer.WriteString("authority", settings.AuthorityUrl);
        writer.WriteString("clientId", settings.ClientId);

        // A page that signs in with this client id, as the console does, asks for a token for its own registration. Entra
        // allows that only by the bare id, and answers an api:// scope with AADSTS90009. Other clients may use the bare id too.
        writer.WriteString("scope", $"{settings.ClientId}/.default");
    }

    public void Dispose()
    {
        if (validator.IsValueCreated)
        {
            validator.Value.Dispose();
        }
    }

    /// <summary>Entra vouches for an address only with the optional claim <c>xms_edov</c>.</summary>
    private static UserProfile ProfileOf(ClaimsPrincipal token)
    {
        var email = token.FindFirstValue("email");
        var address = email ?? token.FindFirstValue("preferred_username") ?? token.FindFirstValue("upn");
        return new UserProfile(
            token.FindFirstValue("name"), address is not null && EmailType.Instance.Allows(address) ? address : null)
        {
            IsEmailVerified = email is not null && token.FindFirstValue("xms_edov")?.ToLowerInvariant() is "true" or "1",
        };
    }

    private OutsideSignIn SignInOf(ClaimsPrincipal token)
    {
        if (settings.Tenant is { } tenant && !(Guid.TryParse(token.FindFirstValue("tid"), out var issuing) && issuing == tenant))
        {
            throw new UnauthorizedException("This token is from another tenant.");
        }

        if (!Guid.TryParse(token.FindFirstValue("oid"), out var objectId)
            || !uint.TryParse(token.FindFirstValue("iat"), CultureInfo.InvariantCulture, out var issuedAt))
        {
            throw new UnauthorizedException("This token lacks the claim oid or iat, which say whose it is and since when.");
        }

        return new OutsideSignIn(Identity.OfEntra(objectId), ProfileOf(token), DateTimeOffset.FromUnixTimeSeconds(issuedAt))
        {
            Kind = KindOf(token),
            PrincipalName = settings.Tenant is null ? null : token.FindFirstValue("upn"),
            Roles = [.. token.FindAll("roles").Select(claim => claim.Value).Where(RoleReader.IsName)],
        };
    }

    /// <summary>
    /// Tells a person's token from an application's, and refuses an ID token. An ID token can have this API's audience and roles,
    /// so it is recognised by having neither a scope nor the marks of an application.
    /// </summary>
    private string KindOf(ClaimsPrincipal token)
    {
        if (token.FindFirstValue("scp")?.Split(' ') is { } scopes)
        {
            return string.IsNullOrEmpty(settings.Scope) || scopes.Contains(settings.Scope)
                ? User.Person
                : throw new UnauthorizedException($"This token lacks the scope {settings.Scope}.");
        }

        return token.FindFirstValue("idtyp") == "app" || token.FindFirstValue("sub") == token.FindFirstValue("oid")
            ? User.Application
            : throw new UnauthorizedException("This is an ID token. Send an access token for this API.");
    }
}
