using System.Buffers.Text;
using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json;

namespace Relate.Transfer;

/// <summary>
/// The content hash of the rljson/hash project: SHA-256 over an object's properties in order of name, with each inner
/// object replaced by its own hash. The spelling that is hashed resembles JSON but is not, and must match theirs exactly.
/// </summary>
internal static class RljsonHash
{
    public const string Key = "_hash";

    private const int Length = 22;
    private const int MostDecimals = 8;
    private const int FewestDecimals = 2;

    /// <summary>Hashes an object, after hashing each object within it.</summary>
    /// <param name="json">The object.</param>
    /// <param name="visit">Is given this object and each one within it, with the hash that it should have.</param>
    public static string Of(JsonElement json, Action<JsonElement, string>? visit = null)
    {
        var hash = Of(json.EnumerateObject().Select(property => (property.Name, Spell(property.Value, visit))));
        visit?.Invoke(json, hash);
        return hash;
    }

    /// <summary>Hashes an object whose values are already spelled.</summary>
    public static string Of(IEnumerable<(string Name, string Spelling)> properties) =>
        Encode(SHA256.HashData(Encoding.UTF8.GetBytes($"{{{string.Join(',', Entries(properties))}}}")));

    /// <summary>The properties that count, in their order. Null is the same as absent.</summary>
    public static IEnumerable<string> Entries(IEnumerable<(string Name, string Spelling)> properties) =>
        properties.Where(property => property is { Name: not (Key or "__proto__"), Spelling: not "null" })
            .OrderBy(property => property.Name, StringComparer.Ordinal)
            .Select(property => $"\"{property.Name}\":{property.Spelling}");

    public static string Encode(ReadOnlySpan<byte> digest) => Base64Url.EncodeToString(digest)[..Length];

    /// <summary>Only quotes are escaped.</summary>
    public static string Spell(string text) => $"\"{text.Replace("\"", "\\\"", StringComparison.Ordinal)}\"";

    public static string Spell(JsonElement json, Action<JsonElement, string>? visit = null) => json.ValueKind switch
    {
        JsonValueKind.Object => Spell(Of(json, visit)),
        JsonValueKind.Array => $"[{string.Join(',', json.EnumerateArray().Select(item => Spell(item, visit)))}]",
        JsonValueKind.String => Spell(json.GetString()!),
        JsonValueKind.Number => Spell(double.Parse(json.GetRawText(), CultureInfo.InvariantCulture)),
        _ => json.GetRawText(),
    };

    /// <summary>A whole number as JavaScript prints it. A fraction is rounded to about nine digits: 1.5 is 150000000p8.</summary>
    private static string Spell(double number)
    {
        if (double.IsInteger(number) || double.IsInfinity(number))
        {
            var text = number.ToString(CultureInfo.InvariantCulture);
            return ExactNumber.TryParse(text, out var exact) ? exact.ToString() : text;
        }

        var size = Math.Abs(number);
        var decimals = MostDecimals;
        for (var limit = 10.0; size >= limit && decimals > FewestDecimals; limit *= 10)
        {
            decimals--;
        }

        var scaled = Math.Round(size * Math.Pow(10, decimals), MidpointRounding.AwayFromZero);
        return string.Create(CultureInfo.InvariantCulture, $"{(number < 0 ? "-" : "")}{Spell(scaled)}p{decimals}");
    }
}
