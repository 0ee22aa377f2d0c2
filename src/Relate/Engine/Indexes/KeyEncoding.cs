using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using Relate.Storage;

namespace Relate.Engine;

/// <summary>
/// Writes values as parts of a row key, so that keys sort as their values do. A part is a spelling and a separator: the text
/// "Ada" becomes <c>.Ada!</c>. Table Storage reads only upward, so for descending order each character of the part is swapped for
/// its mirror in the key alphabet: the first for the last, and so on.
/// </summary>
internal static class KeyEncoding
{
    /// <summary>Starts the spelling of every value. A missing value has none, so it sorts below even empty text.</summary>
    private const char Present = '.';

    /// <summary>Added to a number's power of ten, so that the sum is positive and always three digits long.</summary>
    private const int MagnitudeBias = 500;

    private static readonly char[] Mirrors = BuildMirrors();

    /// <summary>Different values have different spellings, in the same order.</summary>
    public static string Spell(Value value, int maxLength = int.MaxValue)
    {
        var text = new StringBuilder();
        AppendValue(text, value, maxLength);
        return text.ToString();
    }

    /// <summary>
    /// Appends one part of a key. Text is cut at <paramref name="maxLength"/>, so long values can share a part.
    /// </summary>
    /// <returns>False if the text may have been cut, so that other values can have the same part.</returns>
    public static bool AppendPart(StringBuilder key, Value value, bool descending, int maxLength)
    {
        var start = key.Length;
        AppendValue(key, value, maxLength);
        var isExact = key.Length - start < maxLength;
        EndPart(key, start, descending);
        return isExact;
    }

    /// <summary>Appends an id, whose characters are all in the key alphabet, as the last part of a key.</summary>
    public static void AppendId(StringBuilder key, string id, bool descending)
    {
        var start = key.Length;
        key.Append(id);
        EndPart(key, start, descending);
    }

    /// <summary>A part that no other value has: the spelling, or for a long one its start and its SHA-256.</summary>
    public static void AppendIdentity(StringBuilder key, Value value, int maxLength)
    {
        var start = key.Length;
        AppendValue(key, value, maxLength);
        if (key.Length - start >= maxLength)
        {
            // The hash replaces the end. The part is then as long as the limit, and every uncut spelling is shorter.
            var hash = Convert.ToHexString(SHA256.HashData(Encoding.UTF8.GetBytes(value.ToString())));
            key.Length -= hash.Length;
            key.Append(hash);
        }

        key.Append(RowKeys.Separator);
    }

    private static void EndPart(StringBuilder key, int start, bool descending)
    {
        key.Append(RowKeys.Separator);
        if (descending)
        {
            Span<char> part = stackalloc char[key.Length - start];
            key.CopyTo(start, part, part.Length);
            foreach (ref var character in part)
            {
                character = Mirrors[character];
            }

            key.Length = start;
            key.Append(part);
        }
    }

    private static void AppendValue(StringBuilder key, Value value, int maxLength)
    {
        if (value.IsMissing)
        {
            return;
        }

        var start = key.Length;
        key.Append(Present);
        switch (value.Kind)
        {
            case ValueKind.Boolean:
                key.Append(value.Boolean ? '1' : '0');
                break;
            case ValueKind.Number:
                AppendNumber(key, value.Number);
                break;
            case ValueKind.Date:
                key.Append(CultureInfo.InvariantCulture, $"{value.Date.ToUnixTimeMilliseconds() - Instants.Earliest:X13}");
                break;
            default:
                AppendText(key, value.Text, (long)start + maxLength);
                break;
        }
    }

    /// <summary>
    /// Letters, digits and hyphens stand for themselves. Any other code point is written in hexadecimal, after a marker that
    /// keeps the order. For example, "@" lies between the digits and the capitals, as ":" does, and becomes <c>:40</c>.
    /// </summary>
    private static void AppendText(StringBuilder key, string text, long end)
    {
        foreach (var rune in text.EnumerateRunes())
        {
            var invariant = CultureInfo.InvariantCulture;
            _ = rune.Value switch
            {
                '-' or (>= '0' and <= '9') or (>= 'A' and <= 'Z') or (>= 'a' and <= 'z') => key.Append((char)rune.Value),
                < '-' => key.Append(invariant, $"*{rune.Value:X2}"),
                < '0' => key.Append(invariant, $".{rune.Value:X2}"),
                < 'A' => key.Append(invariant, $":{rune.Value:X2}"),
                < 'a' => key.Append(invariant, $"_{rune.Value:X2}"),
                <= char.MaxValue => key.Append(invariant, $"|{rune.Value:X4}"),
                _ => key.Append(invariant, $"}}{rune.Value:X6}"),
            };
            if (key.Length >= end)
            {
                key.Length = (int)end;
                return;
            }
        }
    }

    /// <summary>
    /// Writes the sign, the position of the decimal point, then the digits: 42 is <c>P50242</c>. A larger negative number must
    /// sort lower, so its position and digits are inverted, and a final ":" puts -4.25 before -4.2.
    /// </summary>
    private static void AppendNumber(StringBuilder key, ExactNumber number)
    {
        var digits = number.Digits;
        var magnitude = digits.Length + number.Exponent;
        _ = number.Significand.Sign switch
        {
            0 => key.Append('0'),
            > 0 => key.Append(CultureInfo.InvariantCulture, $"P{MagnitudeBias + magnitude:D3}{digits}"),
            _ => key.Append(CultureInfo.InvariantCulture, $"-{MagnitudeBias - magnitude:D3}")
                .Append([.. digits.Select(digit => (char)('9' - digit + '0'))])
                .Append(':'),
        };
    }

    private static char[] BuildMirrors()
    {
        const string Alphabet = TableLimits.KeyAlphabet;
        var mirrors = new char[Alphabet[^1] + 1];
        for (var index = 0; index < Alphabet.Length; index++)
        {
            mirrors[Alphabet[index]] = Alphabet[^(index + 1)];
        }

        return mirrors;
    }
}
