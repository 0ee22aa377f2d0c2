using System.Buffers.Text;
using System.Security.Cryptography;
using System.Text.Json;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;

namespace Relate.Testing;

/// <summary>
/// Stands in for Microsoft Entra on loopback: it serves discovery and keys, and signs tokens with Entra's claims.
/// </summary>
public sealed class LocalIssuer : IAsyncDisposable
{
    public const string ClientId = "33333333-3333-3333-3333-333333333333";

    private const string Tenant = "11111111-1111-1111-1111-111111111111";
    private const string OtherTenant = "22222222-2222-2222-2222-222222222222";

    private readonly RSA key = RSA.Create(2048);
    private readonly WebApplication app;

    public LocalIssuer()
    {
        var builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions());
        builder.WebHost.UseKestrelCore();
        app = builder.Build();
        app.Urls.Add("http://127.0.0.1:0");
        app.Run(context => context.Response.WriteAsJsonAsync(context.Request.Path == "/keys" ? Keys() : Discovery()));
        app.StartAsync().GetAwaiter().GetResult();
    }

    /// <summary>The ways in which <see cref="Flawed"/> can spoil a token.</summary>
    public static IReadOnlyList<string> Flaws { get; } =
    [
        "audience", "issuer", "tenant", "tenant claim", "key", "alg none", "expired", "not yet valid", "no scope or role",
        "id token", "no object id", "garbage",
    ];

    public string Authority => $"{Url}/{Tenant}";

    private string Url => app.Urls.Single();

    /// <summary>The configuration of an API that trusts this issuer.</summary>
    public Dictionary<string, string?> Settings() => new()
    {
        ["Relate:Entra:Instance"] = Url,
        ["Relate:Entra:TenantId"] = Tenant,
        ["Relate:Entra:ClientId"] = ClientId,
    };

    /// <summary>A person's access token. A claim that is given as null is left out.</summary>
    public string Token(Guid objectId, params (string Name, object? Value)[] claims) => Sign(key, objectId, claims);

    public string ApplicationToken(Guid objectId, params string[] roles) =>
        Token(objectId, ("scp", null), ("sub", objectId), ("roles", roles));

    /// <summary>A token that would make its bearer an admin, but for one flaw.</summary>
    public string Flawed(string flaw)
    {
        var now = DateTimeOffset.UtcNow.ToUnixTimeSeconds();
        using var otherKey = flaw == "key" ? RSA.Create(2048) : null;
        (string, object?)[] changes = flaw switch
        {
            "audience" => [("aud", Guid.NewGuid())],
            "issuer" => [("iss", $"{Url}/elsewhere/{Tenant}/v2.0")],
            "tenant" => [("iss", $"{Url}/{OtherTenant}/v2.0"), ("tid", OtherTenant)],
            "tenant claim" => [("tid", OtherTenant)],
            "expired" => [("iat", now - 4000), ("nbf", now - 4000), ("exp", now - 120)],
            "not yet valid" => [("nbf", now + 1800)],
            "no scope or role" => [("scp", null), ("roles", null)],
            "id token" => [("scp", null)],
            "no object id" => [("oid", null)],
            _ => [],
        };
        var token = Sign(otherKey ?? key, Guid.NewGuid(), [("roles", new[] { "admin" }), .. changes]);
        return flaw switch
        {
            "alg none" => $"{Encode(new { alg = "none", typ = "JWT" })}.{token.Split('.')[1]}.",
            "garbage" => "not.a.token",
            _ => token,
        };
    }

    public async ValueTask DisposeAsync()
    {
        await app.DisposeAsync();
        key.Dispose();
    }

    private static string Encode(object json) => Base64Url.EncodeToString(JsonSerializer.SerializeToUtf8Bytes(json));

    private string Sign(RSA signer, Guid objectId, (string Name, object? Value)[] changes)
    {
        var now = DateTimeOffset.UtcNow.ToUnixTimeSeconds();
        var claims = new Dictionary<string, object?>
        {
            ["iss"] = $"{Authority}/v2.0",
            ["aud"] = ClientId,
            ["tid"] = Tenant,
            ["ver"] = "2.0",
            ["oid"] = objectId,
            ["sub"] = $"pairwise-{objectId}",
            ["scp"] = "access_as_user",
            ["iat"] = now,
            ["nbf"] = now - 300,
            ["exp"] = now + 3600,
        };
        Array.ForEach(changes, change => claims[change.Name] = change.Value);
        var payload = Encode(claims.Where(claim => claim.Value is not null).ToDictionary());
        var signed = $"{Encode(new { alg = "RS256", typ = "JWT", kid = "one" })}.{payload}";
        var signature = signer.SignData(
            System.Text.Encoding.ASCII.GetBytes(signed), HashAlgorithmName.SHA256, RSASignaturePadding.Pkcs1);
        return $"{signed}.{Base64Url.EncodeToString(signature)}";
    }

    private object Discovery() => new { issuer = $"{Authority}/v2.0", jwks_uri = $"{Url}/keys" };

    private object Keys()
    {
        var open = key.ExportParameters(includePrivateParameters: false);
        var (n, e) = (Base64Url.EncodeToString(open.Modulus), Base64Url.EncodeToString(open.Exponent));
        return new { keys = new[] { new { kty = "RSA", use = "sig", kid = "one", n, e, issuer = $"{Authority}/v2.0" } } };
    }
}
