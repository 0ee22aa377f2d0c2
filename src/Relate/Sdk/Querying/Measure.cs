using System.Globalization;
using System.Linq.Expressions;
using Relate.Engine;

namespace Relate.Sdk;

/// <summary>One total of one field.</summary>
/// <param name="Parameter">How the engine is asked for it.</param>
/// <param name="Path">The field, which may be beyond a ref.</param>
/// <param name="Read">Takes it from the engine's answer.</param>
internal sealed record Measure<TValue>(string Parameter, string Path, Func<Totals, TValue> Read);

internal static class Measure
{
    public static Measure<TValue> Sum<TValue>(LambdaExpression value) => Exact<TValue>("sum", value, totals => totals.Sum);

    public static Measure<TValue> Min<TValue>(LambdaExpression value) => Exact<TValue>("min", value, totals => totals.Min);

    public static Measure<TValue> Max<TValue>(LambdaExpression value) => Exact<TValue>("max", value, totals => totals.Max);

    public static Measure<decimal?> Average(LambdaExpression value)
    {
        var path = LambdaFields.PathOf(value);
        return new("$avg", path, totals => ToDecimal(totals.Average, $"The average of {path}"));
    }

    private static Measure<TValue> Exact<TValue>(string name, LambdaExpression value, Func<Totals, Value> pick)
    {
        var path = LambdaFields.PathOf(value);
        return new($"${name}", path, totals => RecordJson.Read<TValue>(pick(totals), $"The {name} of {path}")!);
    }

    /// <summary>An average may lose its last digits to fit a decimal. One that would overflow or become 0 is refused.</summary>
    private static decimal? ToDecimal(Value mean, string subject) =>
        decimal.TryParse(mean.ToString(), NumberStyles.Float, CultureInfo.InvariantCulture, out var rounded) && rounded != 0
            ? rounded
            : RecordJson.Read<decimal?>(mean, subject);
}
