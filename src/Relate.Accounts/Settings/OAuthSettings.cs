using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace Relate.Accounts;

/// <summary>The settings under <c>Relate:OAuth</c>. Naming what protects the keys turns the server on.</summary>
internal sealed class OAuthSettings
{
    public const string Section = "Relate:OAuth";

    private const int MinCertificateBits = 2048;

    /// <summary>The URL of an RSA key in Azure Key Vault, of 3,072 bits or more. Without a version, the newest is used.</summary>
    public string? KeyVaultKey { get; set; }

    /// <summary>
    /// PEM files, each with an RSA certificate and its key. The first protects new keys, and any opens old ones.
    /// </summary>
    public IList<string> Certificates { get; } = [];

    /// <summary>How long a key signs before another is made.</summary>
    public TimeSpan KeyLifetime { get; set; } = TimeSpan.FromDays(90);

    public bool UsesKeyVault => !string.IsNullOrEmpty(KeyVaultKey);

    public bool ProtectsKeys => UsesKeyVault || Certificates.Count > 0;

    public IEnumerable<string> Faults() =>
    [
        .. KeyVaultFaults(),
        .. Certificates.Where(path => !IsFit(path)).Select(path =>
            $"{Section}:{nameof(Certificates)} has \"{path}\", which must be a PEM file with an RSA certificate of at least "
            + $"{MinCertificateBits} bits and its key."),
        .. SettingRange.Check($"{Section}:{nameof(KeyLifetime)}", KeyLifetime, TimeSpan.FromDays(7), TimeSpan.FromDays(3660)),
    ];

    private static bool IsFit(string path)
    {
        try
        {
            using var certificate = X509Certificate2.CreateFromPemFile(path);
            using var key = certificate.GetRSAPrivateKey();
            return key?.KeySize >= MinCertificateBits;
        }
        catch (Exception error)
            when (error is CryptographicException or IOException or UnauthorizedAccessException or ArgumentException)
        {
            return false;
        }
    }

    private IEnumerable<string> KeyVaultFaults() =>
        !UsesKeyVault
        || (Uri.TryCreate(KeyVaultKey, UriKind.Absolute, out var url)
            && url is { Scheme: "https", Segments: [_, "keys/", _, ..] })
            ? []
            : [$"{Section}:{nameof(KeyVaultKey)} must be a URL such as https://myvault.vault.azure.net/keys/relate."];
}
