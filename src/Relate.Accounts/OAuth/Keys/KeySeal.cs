using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using System.Xml.Linq;
using Azure.Core.Cryptography;
using Azure.Identity;
using Azure.Security.KeyVault.Keys.Cryptography;
using Microsoft.AspNetCore.DataProtection;
using Microsoft.AspNetCore.DataProtection.KeyManagement;
using Microsoft.AspNetCore.DataProtection.Repositories;
using Microsoft.Extensions.DependencyInjection;
using Relate.Http;

namespace Relate.Accounts;

/// <summary>A secret as it is stored.</summary>
/// <param name="Protector">A data-protection key, as XML whose secret part Key Vault or a certificate has encrypted.</param>
/// <param name="Payload">The secret, protected by that key.</param>
internal sealed record SealedSecret(string Protector, string Payload);

/// <summary>
/// Encrypts secrets for storing, with ASP.NET Core Data Protection. Each secret is stored together with a data-protection key of
/// its own. One commit writes both, so no instance can read a secret before it knows the key.
/// </summary>
internal sealed class KeySeal(AccountSetup setup, IServiceProvider services)
{
    private const string Purpose = "Relate.SigningKey";

    private readonly OAuthSettings settings = setup.OAuth;

    public SealedSecret Seal(byte[] secret)
    {
        var ring = new Ring();
        var payload = Run(ring, protector => protector.Protect(secret));
        return new SealedSecret(ring.Keys.Single().ToString(SaveOptions.DisableFormatting), Convert.ToBase64String(payload));
    }

    public byte[] Open(SealedSecret secret) => Run(
        new Ring { Keys = { XElement.Parse(secret.Protector) } },
        protector => protector.Unprotect(Convert.FromBase64String(secret.Payload)));

    private byte[] Run(Ring ring, Func<IDataProtector, byte[]> use)
    {
        try
        {
            using var protection = Build(ring);
            return use(protection.GetDataProtector(Purpose));
        }
        catch (CryptographicException error)
        {
            throw new HttpRefusalException(
                StatusCodes.Status503ServiceUnavailable,
                "KEYS_UNAVAILABLE",
                $"The OAuth server cannot use its keys. Its log has the cause; see the settings under {OAuthSettings.Section}.",
                error);
        }
    }

    private ServiceProvider Build(Ring ring)
    {
        var protection = new ServiceCollection().AddDataProtection().SetApplicationName(Purpose);
        protection.Services.Configure<KeyManagementOptions>(keys =>
        {
            keys.XmlRepository = ring;
            keys.AutoGenerateKeys = ring.Keys.Count == 0;
        });
        if (settings.Certificates.Select(path => X509Certificate2.CreateFromPemFile(path)).ToArray() is [var first, ..] all)
        {
            protection.ProtectKeysWithCertificate(first).UnprotectKeysWithAnyCertificate(all);
        }

        if (settings.UsesKeyVault)
        {
            var resolver = services.GetService<IKeyEncryptionKeyResolver>() ?? new KeyResolver(new DefaultAzureCredential());
            var vault = new KeyVaultWrap(resolver, new Uri(settings.KeyVaultKey!));
            protection.Services.AddSingleton(vault).Configure<KeyManagementOptions>(keys => keys.XmlEncryptor = vault);
        }

        return protection.Services.BuildServiceProvider();
    }

    private sealed class Ring : IXmlRepository
    {
        public List<XElement> Keys { get; } = [];

        public IReadOnlyCollection<XElement> GetAllElements() => Keys;

        public void StoreElement(XElement element, string friendlyName) => Keys.Add(element);
    }
}
