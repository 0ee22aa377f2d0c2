using System.Security.Cryptography;
using System.Text;

namespace Relate.Users;

/// <summary>An API key as its holder sends it: <c>rk_</c>, the key's number, an underscore and 256 random bits.</summary>
/// <remarks>A class and not a record, so that printing one does not print the key.</remarks>
internal sealed class KeySecret
{
    public const string Prefix = "rk_";

    private const int NumberLength = 24;
    private const int RandomLength = 64;

    private KeySecret(string text)
    {
        Text = text;
        Id = string.Concat("key_", text.AsSpan(Prefix.Length, NumberLength));
        Hash = Convert.ToHexStringLower(SHA256.HashData(Encoding.ASCII.GetBytes(text)));
    }

    public string Text { get; }

    /// <summary>The id of its record, which is no secret.</summary>
    public string Id { get; }

    /// <summary>All that is stored. The key is too random to guess, so a slow hash would add nothing.</summary>
    public string Hash { get; }

    public static KeySecret Generate() => new($"{Prefix}{Random(NumberLength)}_{Random(RandomLength)}");

    /// <returns>Null if the text does not have the form of a key.</returns>
    public static KeySecret? Parse(string text) =>
        text.Length == Prefix.Length + NumberLength + 1 + RandomLength
        && text.StartsWith(Prefix, StringComparison.Ordinal)
        && Ascii.IsValid(text)
            ? new KeySecret(text)
            : null;

    public bool Opens(ApiKey key) =>
        CryptographicOperations.FixedTimeEquals(Encoding.ASCII.GetBytes(Hash), Encoding.ASCII.GetBytes(key.Hash));

    private static string Random(int length) => RandomNumberGenerator.GetHexString(length, lowercase: true);
}
