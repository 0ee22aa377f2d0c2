using System.Security.Cryptography;
using Azure.Core.Cryptography;
using Azure.Security.KeyVault.Keys;
using Azure.Security.KeyVault.Keys.Cryptography;
using Microsoft.Extensions.DependencyInjection;
using Relate.Accounts;

namespace Relate.Http.Tests.Accounts;

public sealed class SigningKeyTests : OAuthTest
{
    private const string Rotate = "POST /admin/signing-keys/rotate";
    private const string Offline = "deal.read offline_access";

    [Fact]
    public async Task Instances_that_start_together_share_one_key_which_is_made_only_when_needed()
    {
        var other = await StartAsync();
        Assert.Empty(await StoredAsync(Api));

        var published = await Task.WhenAll(PublishedAsync(Api), PublishedAsync(other));

        Assert.Equal(Assert.Single(published[0]), Assert.Single(published[1]));
        Assert.Contains("EncryptedData", Assert.Single(await StoredAsync(Api)).Sealed.Protector);
    }

    [Fact]
    public async Task After_a_rotation_old_tokens_hold_on_every_instance_unless_their_key_was_dropped()
    {
        var other = App with { Api = await StartAsync() };
        var old = await other.TokensAsync(Offline);

        await Admin.MustAsync(Rotate);
        var renewed = await other.RefreshAsync(old);

        Assert.Equal(("200", "200"), (await ReadWithAsync(old), await ReadWithAsync(renewed)));
        Assert.NotEqual(old["access_token"]!.Split('.')[0], renewed["access_token"]!.Split('.')[0]);
        Assert.Equal(2, (await PublishedAsync(other.Api)).Count);

        await Admin.MustAsync(Rotate, """{ "dropOthers": true }""");
        Skip(TimeSpan.FromMinutes(1));

        Assert.Equal("401 UNAUTHORIZED", await ReadWithAsync(renewed));
        Assert.Equal("invalid_grant", (await other.RefreshAsync(renewed))["error"]);
    }

    [Fact]
    public async Task A_key_is_succeeded_when_it_is_old_and_retired_when_its_tokens_have_expired()
    {
        var first = Assert.Single(await PublishedAsync(Api));

        Skip(TimeSpan.FromDays(91));
        Assert.Equal(2, (await PublishedAsync(Api)).Count);
        Skip(TimeSpan.FromDays(8));

        Assert.NotEqual(first, Assert.Single(await PublishedAsync(Api)));
    }

    [Fact]
    public async Task Stored_keys_open_only_with_their_certificate()
    {
        var tokens = await App.TokensAsync(Offline);
        var next = ("OAuth:Certificates:0", TestCertificate.WriteTo(Folder.PathOf("next.pem")));

        var without = App with { Api = await StartAsync(next) };
        var withBoth = App with { Api = await StartAsync(next, ("OAuth:Certificates:1", Certificate)) };

        Assert.Equal("503 KEYS_UNAVAILABLE", (await without.RefreshAsync(tokens)).Outcome);
        Assert.Equal(200, (await withBoth.RefreshAsync(tokens)).Status);
    }

    [Fact]
    public async Task A_certificate_that_is_weak_unreadable_or_missing_is_a_fault_of_the_settings()
    {
        await File.WriteAllTextAsync(Folder.PathOf("text.pem"), "not a certificate");
        var weak = TestCertificate.WriteTo(Folder.PathOf("weak.pem"), bits: 1024);
        var settings = new Relate.Accounts.OAuthSettings
        {
            Certificates = { Certificate, weak, Folder.PathOf("text.pem"), Folder.PathOf("none.pem") },
        };

        Assert.Equal(settings.Certificates.Skip(1), settings.Faults().Select(fault => fault.Split('"')[1]));
    }

    [Fact]
    public async Task A_development_key_is_trusted_by_no_closed_server()
    {
        var open = App with { Api = await StartAsync(("Open", "true"), ("OAuth:Certificates:0", null)) };

        Assert.Equal("401 UNAUTHORIZED", await ReadWithAsync(await open.GrantAsync("client_credentials")));
    }

    [Fact]
    public async Task Keys_that_Key_Vault_wrapped_still_open_after_its_own_key_has_rotated()
    {
        var vault = new StandInVault();
        AddServices = services => services.AddSingleton<IKeyEncryptionKeyResolver>(vault);
        (string, string?)[] settings = [("OAuth:Certificates:0", null), ("OAuth:KeyVaultKey", StandInVault.Key)];
        var first = await StartAsync(settings);
        var tokens = await (App with { Api = first }).TokensAsync(Offline);

        vault.Version++;
        var second = App with { Api = await StartAsync(settings) };

        Assert.Equal("200", await ReadWithAsync(await second.RefreshAsync(tokens)));
        Assert.DoesNotContain("masterKey", Assert.Single(await StoredAsync(first)).Sealed.Protector);
    }

    private static ValueTask<List<SigningKey>> StoredAsync(TestApi api) =>
        api.Services.GetRequiredService<KeyRing>().ListAsync(default);

    private static async Task<List<string?>> PublishedAsync(ApiClient api) =>
    [
        .. (await api.MustAsync("GET /auth/.well-known/jwks")).Json.GetProperty("keys").EnumerateArray()
            .Select(key => key.GetProperty("kid").GetString()),
    ];

    /// <summary>The SDK's own client, on keys that it holds locally and so never calls a vault for.</summary>
    private sealed class StandInVault : IKeyEncryptionKeyResolver
    {
        public const string Key = "https://vault.example/keys/relate";

        private readonly Dictionary<string, CryptographyClient> versions = [];

        public int Version { get; set; } = 1;

        public IKeyEncryptionKey Resolve(string keyId, CancellationToken cancellationToken = default)
        {
            var id = keyId == Key ? $"{Key}/{Version}" : keyId;
            if (!versions.TryGetValue(id, out var client))
            {
                using var rsa = RSA.Create(3072);
                versions[id] = client = new(new JsonWebKey(rsa, includePrivateParameters: true) { Id = id });
            }

            return client;
        }

        public Task<IKeyEncryptionKey> ResolveAsync(string keyId, CancellationToken cancellationToken = default) =>
            Task.FromResult(Resolve(keyId, cancellationToken));
    }
}
