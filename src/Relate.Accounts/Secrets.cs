using System.Security.Cryptography;
using System.Text;

namespace Relate.Accounts;

/// <summary>Random tokens, of which only a hash is stored. They cannot be guessed, so a slow hash would add nothing.</summary>
internal static class Secrets
{
    private const int HexDigits = 64;

    public static string New() => RandomNumberGenerator.GetHexString(HexDigits, lowercase: true);

    public static string Hash(string secret) => Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(secret)));

    public static bool Matches(string secret, string? hash) =>
        hash is not null
        && CryptographicOperations.FixedTimeEquals(Encoding.ASCII.GetBytes(Hash(secret)), Encoding.ASCII.GetBytes(hash));
}
