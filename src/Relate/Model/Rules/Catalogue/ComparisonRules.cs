namespace Relate.Model;

/// <summary>The rules that hold a value against a list, another field or a date.</summary>
internal static class ComparisonRules
{
    public static Dictionary<string, Func<RuleSource, Rule>> All { get; } = new()
    {
        ["in"] = source => Listed(source, isAllowed: true),
        ["not_in"] = source => Listed(source, isAllowed: false),
        ["confirmed"] = source => Matching(source, mustMatch: true),
        ["different"] = source => Matching(source, mustMatch: false),
        ["after"] = source => Dated(source, "after", (date, span) => date > span.End),
        ["after_on"] = source => Dated(source, "on or after", (date, span) => date >= span.Start),
        ["before"] = source => Dated(source, "before", (date, span) => date < span.Start),
        ["before_on"] = source => Dated(source, "on or before", (date, span) => date <= span.End),
    };

    private static Rule Listed(RuleSource source, bool isAllowed)
    {
        var values = source.Items("small,large");
        var rule = Rule.That(
            run => values.Exists(text => run.Value.IsSpelt(text, run.Field.Type)) == isAllowed,
            $"must {(isAllowed ? "" : "not ")}be one of: {Quote.List(values)}");
        return isAllowed ? rule with { Summarize = summary => summary with { Choices = values } } : rule;
    }

    private static Rule Matching(RuleSource source, bool mustMatch)
    {
        var other = source.Sibling(source.Required("otherField"));
        return Rule.That(
            run => (run.Field.Type.Comparable(run.Value) == run.Field.Type.Comparable(run.Other(other))) == mustMatch,
            $"must {(mustMatch ? "" : "not ")}match {source.Chain.LabelOf(other)}",
            mustMatch ? RuleKind.Presence : RuleKind.Check);
    }

    /// <summary>It passes unless both sides look like dates. <c>date_like</c> and <c>required</c> demand that they do.</summary>
    private static Rule Dated(RuleSource source, string words, Func<DateTimeOffset, DateSpan, bool> holds)
    {
        var text = source.Required("today");
        var other = source.Owner.FindField(text) is null ? null : source.Sibling(text);
        var expression = other is not null ? null : DateExpression.Parse(text)
            ?? throw source.Fault($"needs a field or {DateExpression.Expected}, and not {Quote.Text(text)}.");
        return Rule.That(
            run => run.Value.AsDate() is not { } date || SpanOf(run, other, expression) is not { } span || holds(date, span),
            $"must be {words} {(other is null ? text : source.Chain.LabelOf(other))}");
    }

    /// <summary>If either side is a <c>day</c>, whole days are compared: today is on or after <c>now</c>.</summary>
    private static DateSpan? SpanOf(RuleRun run, Field? other, DateExpression? expression)
    {
        DateSpan? span = other is null ? expression!.At(run.Record.Host.Now)
            : run.Other(other).AsDate() is { } date ? DateSpan.Instant(date)
            : null;
        return span is { } known && (run.Field.Type is DayType || other?.Type is DayType) ? DateSpan.DayOf(known.Start) : span;
    }
}
