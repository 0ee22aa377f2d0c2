using System.Globalization;
using System.Numerics;
using System.Text.RegularExpressions;

namespace Relate;

/// <summary>
/// A decimal number that is never rounded. Neither <see cref="double"/> nor <see cref="decimal"/> holds all that JSON
/// clients send: 9007199254740993 defeats one, and 1e-300 the other.
/// </summary>
internal readonly partial record struct ExactNumber : IComparable<ExactNumber>
{
    /// <summary>
    /// Enough for every <see cref="double"/>, <see cref="decimal"/> and 64-bit integer, and short enough for a key.
    /// </summary>
    public const int MaxDigits = 38;
    public const int MaxMagnitude = 400;

    private const int QuotientDigits = 28;

    /// <summary>JavaScript's thresholds for writing a number without an exponent.</summary>
    private const int LongestPlainWhole = 21;
    private const int LongestPlainZeros = 5;

    public ExactNumber(BigInteger significand, int exponent = 0)
    {
        while (!significand.IsZero && significand.IsEven && (significand % 10).IsZero)
        {
            significand /= 10;
            exponent++;
        }

        Significand = significand;
        Exponent = significand.IsZero ? 0 : exponent;
    }

    /// <summary>Has no trailing zeros, so equal numbers have equal fields.</summary>
    public BigInteger Significand { get; }

    public int Exponent { get; }

    public string Digits => BigInteger.Abs(Significand).ToString(CultureInfo.InvariantCulture);

    public static implicit operator ExactNumber(long value) => new(value);

    public static ExactNumber operator +(ExactNumber left, ExactNumber right)
    {
        var exponent = Math.Min(left.Exponent, right.Exponent);
        return new ExactNumber(left.ScaledTo(exponent) + right.ScaledTo(exponent), exponent);
    }

    /// <returns>
    /// False for what is not a number, and for one beyond <see cref="MaxDigits"/> or <see cref="MaxMagnitude"/>.
    /// </returns>
    public static bool TryParse(ReadOnlySpan<char> text, out ExactNumber number)
    {
        number = default;
        if (!Syntax().IsMatch(text))
        {
            return false;
        }

        var mark = text.IndexOfAny('e', 'E');
        var body = (mark < 0 ? text : text[..mark]).TrimStart("+-");
        var point = body.IndexOf('.');
        var allDigits = point < 0 ? body : string.Concat(body[..point], body[(point + 1)..]);
        var digits = allDigits.Trim('0');
        if (digits.IsEmpty)
        {
            return true;
        }

        var stated = 0;
        if (mark >= 0
            && !int.TryParse(text[(mark + 1)..], NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out stated))
        {
            return false;
        }

        var exponent =
            (long)stated - (point < 0 ? 0 : body.Length - point - 1) + (allDigits.Length - allDigits.TrimEnd('0').Length);
        if (digits.Length > MaxDigits || Math.Abs(exponent + digits.Length) > MaxMagnitude)
        {
            return false;
        }

        var significand = BigInteger.Parse(digits, NumberStyles.None, CultureInfo.InvariantCulture);
        number = new ExactNumber(text[0] == '-' ? -significand : significand, (int)exponent);
        return true;
    }

    /// <summary>Divides, rounding half away from zero after 28 digits or more: the one operation that cannot be exact.</summary>
    public ExactNumber DivideBy(long divisor)
    {
        var shift = Math.Max(0, QuotientDigits + new ExactNumber(divisor).ToString().Length - Digits.Length);
        var doubled = 2 * Significand * BigInteger.Pow(10, shift) / divisor;
        return new ExactNumber((doubled + doubled.Sign) / 2, Exponent - shift);
    }

    public bool TryGetInt64(out long value)
    {
        var whole = Exponent is >= 0 and < 19 ? ScaledTo(0) : (BigInteger?)null;
        var fits = whole >= long.MinValue && whole <= long.MaxValue;
        value = fits ? (long)whole!.Value : 0;
        return fits;
    }

    public int CompareTo(ExactNumber other)
    {
        var exponent = Math.Min(Exponent, other.Exponent);
        return ScaledTo(exponent).CompareTo(other.ScaledTo(exponent));
    }

    /// <summary>The one spelling of this number, which is valid JSON.</summary>
    public override string ToString()
    {
        var digits = Digits;
        var point = digits.Length + Exponent;
        var text = point switch
        {
            _ when Exponent == 0 || (Exponent > 0 && point <= LongestPlainWhole) => digits.PadRight(point, '0'),
            > 0 when Exponent < 0 => digits.Insert(point, "."),
            <= 0 and >= -LongestPlainZeros => $"0.{digits.PadLeft(-Exponent, '0')}",
            _ => string.Create(
                CultureInfo.InvariantCulture, $"{(digits.Length > 1 ? digits.Insert(1, ".") : digits)}e{point - 1:+0;-0}"),
        };
        return Significand.Sign < 0 ? $"-{text}" : text;
    }

    /// <summary>The significand under an exponent no larger than its own: 1.5 scaled to -2 is 150.</summary>
    public BigInteger ScaledTo(int exponent) =>
        exponent == Exponent ? Significand : Significand * BigInteger.Pow(10, Exponent - exponent);

    [GeneratedRegex(@"\A[+-]?(?>[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?\z")]
    private static partial Regex Syntax();
}
