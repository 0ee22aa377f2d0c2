using Relate.Model;

namespace Relate.Tests.Values;

public sealed class ValueTests
{
    [Theory]
    [InlineData("number", "9007199254740993", "9007199254740993")]
    [InlineData("number", "2500.50", "2500.5")]
    [InlineData("number", "1e21", "1e+21")]
    [InlineData("number", "-0", "0")]
    [InlineData("number", "1e-300", "1e-300")]
    [InlineData("number", "0.12345678901234567890123456789012345678", "0.12345678901234567890123456789012345678")]
    [InlineData("number", "0.123456789012345678901234567890123456789", null)]
    [InlineData("number", "1e999999999999", null)]
    [InlineData("number", "\"12\"", null)]
    [InlineData("date", "\"2022-01-01\"", "2022-01-01T00:00:00.000Z")]
    [InlineData("date", "\"2024-05-01 08:30:00\"", "2024-05-01T08:30:00.000Z")]
    [InlineData("date", "\"2024-03-01T01:00:00+01:00\"", "2024-03-01T00:00:00.000Z")]
    [InlineData("date", "1700000000000", "2023-11-14T22:13:20.000Z")]
    [InlineData("date", "\"0001-01-01T00:00:00+01:00\"", null)]
    [InlineData("date", "\"2023-02-30\"", null)]
    [InlineData("date", "\"01/02/2024\"", null)]
    [InlineData("date", "1e18", null)]
    [InlineData("boolean", "1", null)]
    [InlineData("email", "\"Stanisław.W@Example.com\"", "Stanisław.W@Example.com")]
    [InlineData("email", "\"a b@example.com\"", null)]
    [InlineData("email", "\"a@example.com\\n\"", null)]
    [InlineData("url", "\"https://example.com/a?b=c\"", "https://example.com/a?b=c")]
    [InlineData("url", "\"javascript:alert(1)\"", null)]
    [InlineData("url", "\"/relative\"", null)]
    [InlineData("text", "\"007\"", "007")]
    [InlineData("text", "7", null)]
    public void A_value_is_kept_exactly_or_refused(string typeName, string json, string? stored)
    {
        var type = AttributeType.ByName[typeName];

        Assert.Equal(stored, type.TryParse(TestApp.Json(json), out var value) && type.Allows(value) ? value.ToString() : null);
    }

    [Theory]
    [InlineData("0.1", "0.2", "0.3")]
    [InlineData("9007199254740992", "1", "9007199254740993")]
    [InlineData("1e30", "-1e30", "0")]
    public void Sums_are_exact(string left, string right, string sum)
    {
        Assert.True(ExactNumber.TryParse(left, out var first));
        Assert.True(ExactNumber.TryParse(right, out var second));

        Assert.Equal(sum, (first + second).ToString());
    }

    [Theory]
    [InlineData(10, 4, "2.5")]
    [InlineData(-2, 3, "-0.6666666666666666666666666667")]
    public void An_average_is_rounded_only_after_28_digits(long sum, long count, string average) =>
        Assert.Equal(average, new ExactNumber(sum).DivideBy(count).ToString());
}
