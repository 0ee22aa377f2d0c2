using System.Numerics;
using System.Text;
using CsCheck;
using Relate.Engine;
using Relate.Storage;

namespace Relate.Tests.Indexes;

public sealed class KeyEncodingTests
{
    private const int Cases = 4000;

    /// <summary>Few enough that two texts often start alike, and on both sides of every border in the encoding.</summary>
    private static readonly Gen<int> CodePoint = Gen.OneOf(
        Gen.OneOf(0, 0x20, '!', ',', '-', '.', '/', '0', '9', ':', '@', 'A', 'Z', '[', '`', 'a', 'z', '{', '~', 0xFF, 0x100),
        Gen.OneOf(0xD7FF, 0xE000, 0xFFFD, 0xFFFF, 0x10000, 0x1F680, 0x10FFFF),
        Gen.Int[0, 0x10FFFF].Where(Rune.IsValid));

    private static readonly Gen<(int[] Left, int[] Right)> Texts =
        from start in CodePoint.Array[0, 4]
        from left in CodePoint.Array[0, 3]
        from right in CodePoint.Array[0, 3]
        select (start.Concat(left).ToArray(), start.Concat(right).ToArray());

    private static readonly Gen<(BigInteger Digits, int Exponent)> Number =
        from high in Gen.OneOf(Gen.Const(0L), Gen.Long)
        from low in Gen.OneOf(Gen.Long[-120, 120], Gen.Long)
        from exponent in Gen.OneOf(Gen.Int[-3, 3], Gen.Int[-360, 360])
        select (((BigInteger)high * 1_000_000_000_000_000_000) + low, exponent);

    [Fact]
    public void Text_sorts_by_code_point() => Texts.Check(Cases, pair =>
        AssertOrder(pair.Left.AsSpan().SequenceCompareTo(pair.Right), TextOf(pair.Left), TextOf(pair.Right)));

    [Fact]
    public void Numbers_sort_by_value() => Number.Select(Number).Check(Cases, pair =>
    {
        var (left, right) = pair;
        var order = (left.Digits * BigInteger.Pow(10, left.Exponent + 400))
            .CompareTo(right.Digits * BigInteger.Pow(10, right.Exponent + 400));
        AssertOrder(order, new ExactNumber(left.Digits, left.Exponent), new ExactNumber(right.Digits, right.Exponent));
    });

    [Fact]
    public void Dates_sort_by_instant()
    {
        var instant = Gen.OneOf(
            Gen.Long[Instants.Earliest, Instants.Latest], Gen.Long[-2, 2], Gen.OneOf(Instants.Earliest, Instants.Latest));
        instant.Select(instant).Check(Cases, pair => AssertOrder(
            pair.Item1.CompareTo(pair.Item2),
            DateTimeOffset.FromUnixTimeMilliseconds(pair.Item1),
            DateTimeOffset.FromUnixTimeMilliseconds(pair.Item2)));
    }

    [Fact]
    public void The_missing_value_sorts_below_all_others()
    {
        Value[] lowest = ["", false, new ExactNumber(-9, 399), DateTimeOffset.MinValue];

        Assert.All(lowest, value => AssertOrder(-1, Value.Missing, value));
        AssertOrder(-1, false, true);
    }

    [Fact]
    public void Cutting_text_short_can_join_keys_but_never_swaps_them() => Texts.Select(Gen.Int[2, 20]).Check(Cases, sample =>
    {
        var ((left, right), length) = sample;
        var keyOrder = Math.Sign(string.CompareOrdinal(Key(TextOf(left), false, length), Key(TextOf(right), false, length)));

        Assert.Contains(keyOrder, new[] { 0, Math.Sign(left.AsSpan().SequenceCompareTo(right)) });
    });

    [Fact]
    public void Two_values_never_share_a_unique_row() => Texts.Select(Gen.Int[60, 120]).Check(Cases, sample =>
    {
        var ((left, right), padding) = sample;

        Assert.Equal(left.SequenceEqual(right), Identity(left) == Identity(right));

        string Identity(int[] end)
        {
            var key = new StringBuilder();
            KeyEncoding.AppendIdentity(key, new string('x', padding) + TextOf(end), maxLength: 108);
            return key.ToString();
        }
    });

    private static string TextOf(int[] codePoints) => string.Concat(codePoints.Select(char.ConvertFromUtf32));

    private static string Key(Value value, bool descending, int maxLength = 1000)
    {
        var key = new StringBuilder();
        KeyEncoding.AppendPart(key, value, descending, maxLength);
        return key.ToString();
    }

    /// <summary>What follows a part in a key must never decide between different values, so it is set against them.</summary>
    private static void AssertOrder(int expected, Value left, Value right)
    {
        Assert.Equal(Math.Sign(expected), Math.Sign(left.CompareTo(right)));
        foreach (var descending in new[] { false, true })
        {
            var sign = Math.Sign(descending ? -expected : expected);
            var (leftKey, rightKey) =
                (Key(left, descending) + (sign < 0 ? "~" : "!"), Key(right, descending) + (sign > 0 ? "~" : "!"));

            Assert.Equal(sign, Math.Sign(string.CompareOrdinal(leftKey, rightKey)));
            Assert.False(leftKey.AsSpan().ContainsAnyExcept(TableLimits.KeyCharacters));
        }
    }
}
