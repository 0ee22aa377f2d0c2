using System.Security.Cryptography;
using Microsoft.IdentityModel.JsonWebTokens;
using Microsoft.IdentityModel.Tokens;
using Relate.Engine;
using static OpenIddict.Abstractions.OpenIddictConstants;

namespace Relate.Accounts;

/// <summary>
/// Checks the server's own access tokens by the public keys alone, so a request for records never waits on Key Vault.
/// </summary>
internal sealed class AccessTokenReader(AccountSetup setup, KeyRing ring, TimeProvider time)
{
    /// <summary>How long public keys are cached, and so a dropped key may be trusted. A new key is seen at once.</summary>
    private static readonly TimeSpan KeysHoldFor = TimeSpan.FromMinutes(1);

    private readonly JsonWebTokenHandler handler = new();
    private volatile PublicKeys known = new([], DateTimeOffset.MinValue);

    /// <returns>Null for another issuer's token.</returns>
    public async ValueTask<Caller?> ReadAsync(HttpContext context, string text)
    {
        if (TryParse(text) is not { } token || !token.Kid.StartsWith($"{SigningKey.IdPrefix}_", StringComparison.Ordinal))
        {
            return null;
        }

        var result = await handler.ValidateTokenAsync(token, new TokenValidationParameters
        {
            IssuerSigningKey = await KeyAsync(token.Kid, context.RequestAborted) ?? throw Refusal(),
            ValidAlgorithms = [SecurityAlgorithms.RsaSha256],
            ValidTypes = [JsonWebTokenTypes.AccessToken],
            ValidIssuer = setup.AuthUrl(context.Request),
            ValidAudience = setup.ApiUrl(context.Request),
            LifetimeValidator = (_, expires, _, _) => expires > time.GetUtcNow().UtcDateTime,
        });
        return result.IsValid
            ? new OAuthCaller(
                PlacedId.Parse(token.GetPayloadValue<string>(TokenClaims.SignIn)).Id,
                token.GetPayloadValue<string>(Claims.ClientId),
                token.TryGetPayloadValue<string>(Claims.Scope, out var scopes) ? scopes.Split(' ') : [])
            : throw Refusal();
    }

    private static UnauthorizedException Refusal() =>
        new("This is not an access token of this API, or it has expired. Get a new one.");

    private static JsonWebToken? TryParse(string text)
    {
        try
        {
            return new JsonWebToken(text);
        }
        catch (ArgumentException)
        {
            return null;
        }
    }

    private static RsaSecurityKey Import(SigningKey key)
    {
        using var rsa = RSA.Create();
        rsa.ImportSubjectPublicKeyInfo(key.PublicKey, out _);
        return new RsaSecurityKey(rsa.ExportParameters(includePrivateParameters: false)) { KeyId = key.Id };
    }

    private async ValueTask<SecurityKey?> KeyAsync(string id, CancellationToken cancellationToken)
    {
        var (keys, now) = (known, time.GetUtcNow());
        if (keys.Until <= now || !keys.ById.ContainsKey(id))
        {
            var stored = await ring.ListAsync(cancellationToken);
            known = keys = new PublicKeys(
                stored.ToDictionary(key => key.Id, SecurityKey (key) => Import(key)), now + KeysHoldFor);
        }

        return keys.ById.GetValueOrDefault(id);
    }

    private sealed record PublicKeys(Dictionary<string, SecurityKey> ById, DateTimeOffset Until);
}
