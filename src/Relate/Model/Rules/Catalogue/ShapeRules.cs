namespace Relate.Model;

/// <summary>The rules on what kind of value it is, or looks like.</summary>
internal static class ShapeRules
{
    public static Dictionary<string, Func<RuleSource, Rule>> All { get; } = new()
    {
        ["array"] = Is(value => value.IsArray(), "an array"),
        ["object"] = Is(value => value.IsObject() || value.IsArray(), "an object"),
        ["string"] = Is(value => value.Kind == ValueKind.Text, "text"),
        ["number"] = Is(value => value.Kind == ValueKind.Number, "a number"),
        ["boolean"] = Is(value => value.Kind == ValueKind.Boolean, "true or false"),
        ["yesno"] = Is(value => value.AsYesOrNo() is not null, "a yes or a no"),
        ["date_like"] = Is(value => value.AsDate() is not null, "a valid date"),
        ["numeric"] = source => source.Plain(Numeric(_ => true, "numeric")),
        ["whole"] = source => source.Plain(Numeric(number => number.Exponent >= 0, "a whole number")),
    };

    private static Func<RuleSource, Rule> Is(Func<Value, bool> holds, string what) =>
        source => source.Plain(Rule.That(run => holds(run.Value), $"must be {what}"));

    private static Rule Numeric(Func<ExactNumber, bool> holds, string what) =>
        Rule.That(run => run.IsNumeric = run.Value.AsNumber() is { } number && holds(number), $"must be {what}");
}
