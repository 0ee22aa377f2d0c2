using System.Security.Cryptography;
using System.Text;
using System.Xml.Linq;
using Azure.Core.Cryptography;
using Microsoft.AspNetCore.DataProtection.XmlEncryption;
using Microsoft.Extensions.DependencyInjection;

namespace Relate.Accounts;

/// <summary>Encrypts a data-protection key with Key Vault. The vault key's version is stored too, so it can be rotated.</summary>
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

    /// <summary>Refuses a stored key URL of another host, because calling it would send the app's credential there.</summary>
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
