using System.Security.Cryptography;
using System.Text;
using System.Xml.Linq;
using Azure.Core.Cryptography;
using Microsoft.AspNetCore.DataProtection.XmlEncryption;
using Microsoft.Extensions.DependencyInjection;

namespace Relate.Accounts;

/// <summary>
/// Has Key Vault wrap a data-protection key. The version that did it is noted, so the vault's key can rotate freely.
/// </summary>
internal sealed class KeyVaultWrap(IKeyEncryptionKeyResolver resolver, Uri key) : IXmlEncryptor
{
    private const string Algorithm = "RSA-OAEP-256";
    private const string Version = "version";

    /// <remarks>The element is under 300 bytes, which a key of 3,072 bits wraps whole.</remarks>
    public EncryptedXmlInfo Encrypt(XElement plaintextElement)
    {
        var wrapper = resolver.Resolve(key.AbsoluteUri);
        var wrapped = wrapper.WrapKey(
            Algorithm, Encoding.UTF8.GetBytes(plaintextElement.ToString(SaveOptions.DisableFormatting)));
        var element = new XElement("wrappedKey", new XAttribute(Version, wrapper.KeyId), Convert.ToBase64String(wrapped));
        return new EncryptedXmlInfo(element, typeof(Unwrap));
    }

    /// <summary>What is stored must not be able to send the app's credential to another host.</summary>
    private XElement Decrypt(XElement element) =>
        new Uri((string)element.Attribute(Version)!) is var version && version.Scheme == key.Scheme
            && version.Authority == key.Authority
            ? XElement.Parse(Encoding.UTF8.GetString(
                resolver.Resolve(version.AbsoluteUri).UnwrapKey(Algorithm, Convert.FromBase64String(element.Value))))
            : throw new CryptographicException($"The key was wrapped in {version.Host}, which is not the vault in the settings.");

    /// <summary>Stored keys name this type, so it must keep its name.</summary>
    private sealed class Unwrap(IServiceProvider services) : IXmlDecryptor
    {
        public XElement Decrypt(XElement encryptedElement) =>
            services.GetRequiredService<KeyVaultWrap>().Decrypt(encryptedElement);
    }
}
