using System.Numerics;

namespace Relate;

/// <summary>Exact operations on numbers, for transforms and computed values.</summary>
internal static class Arithmetic
{
    private static readonly ExactNumber Half = new(5, -1);

    public static ExactNumber Negate(ExactNumber number) => new(-number.Significand, number.Exponent);

    public static ExactNumber Abs(ExactNumber number) => new(BigInteger.Abs(number.Significand), number.Exponent);

    public static ExactNumber Multiply(ExactNumber left, ExactNumber right) =>
        new(left.Significand * right.Significand, left.Exponent + right.Exponent);

    public static ExactNumber Floor(ExactNumber number)
    {
        if (number.Exponent >= 0)
        {
            return number;
        }

        // A number with a negative exponent is never whole, so a negative one always goes down.
        var truncated = number.Significand / BigInteger.Pow(10, -number.Exponent);
        return new ExactNumber(number.Significand.Sign < 0 ? truncated - 1 : truncated);
    }

    public static ExactNumber Ceiling(ExactNumber number) => Negate(Floor(Negate(number)));

    /// <summary>A half goes up, as in JavaScript.</summary>
    public static ExactNumber Round(ExactNumber number) => Floor(number + Half);

    /// <summary>It has the sign of <paramref name="number"/>.</summary>
    public static ExactNumber Remainder(ExactNumber number, ExactNumber divisor)
    {
        var exponent = Math.Min(number.Exponent, divisor.Exponent);
        return new ExactNumber(number.ScaledTo(exponent) % divisor.ScaledTo(exponent), exponent);
    }
}
