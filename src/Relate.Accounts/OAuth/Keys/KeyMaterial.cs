using System.Security.Cryptography;

namespace Relate.Accounts;

/// <summary>The secret part of a <see cref="SigningKey"/>, which exists in this form only in memory.</summary>
internal sealed record KeyMaterial(RSA Signing, byte[] Encryption)
{
    private const int SigningBits = 2048;
    private const int EncryptionBytes = 32;

    public static KeyMaterial Generate() => new(RSA.Create(SigningBits), RandomNumberGenerator.GetBytes(EncryptionBytes));

    public static KeyMaterial FromBytes(byte[] bytes)
    {
        var signing = RSA.Create();
        signing.ImportPkcs8PrivateKey(bytes.AsSpan(EncryptionBytes), out _);
        return new(signing, bytes[..EncryptionBytes]);
    }

    public byte[] ToBytes() => [.. Encryption, .. Signing.ExportPkcs8PrivateKey()];
}
