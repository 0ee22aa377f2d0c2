namespace Relate.Model;

/// <summary>The rules on a number's value, the length of text, and the entries of an array or object.</summary>
internal static class SizeRules
{
    public static Dictionary<string, Func<RuleSource, Rule>> All { get; } = new()
    {
        ["min"] = source => Limit(source, "at least", order => order >= 0, (summary, size) => summary.From(new(size))),
        ["max"] = source => Limit(source, "at most", order => order <= 0, (summary, size) => summary.To(new(size))),
        ["greater_than"] = source =>
            Limit(source, "more than", order => order > 0, (summary, size) => summary.From(new(size, IsExclusive: true))),
        ["less_than"] = source =>
            Limit(source, "less than", order => order < 0, (summary, size) => summary.To(new(size, IsExclusive: true))),
        ["equal"] = source =>
            Limit(source, "exactly", order => order == 0, (summary, size) => summary.From(new(size)).To(new(size))),
        ["not_equal"] = source => Limit(source, "other than", order => order != 0, (summary, _) => summary),
        ["between"] = source => Range(source, inside: true),
        ["not_between"] = source => Range(source, inside: false),
    };

    private static Rule Limit(
        RuleSource source, string words, Func<int, bool> accepts, Func<RuleSummary, ExactNumber, RuleSummary> summarize)
    {
        var limit = source.Number(source.Required("10"));
        return Sized(source, size => accepts(size.CompareTo(limit)), "must", $"{words} {limit}", isOne: limit == 1) with
        {
            Summarize = summary => summarize(summary, limit),
        };
    }

    private static Rule Range(RuleSource source, bool inside)
    {
        var ends = source.Items("1,10", least: 2, most: 2).ConvertAll(source.Number);
        var (least, most) = ends[0].CompareTo(ends[1]) <= 0
            ? (ends[0], ends[1])
            : throw source.Fault("needs its lower end first.");
        return Sized(source, Accepts, inside ? "must" : "must not", $"between {least} and {most}", isOne: false) with
        {
            Summarize = inside ? summary => summary.From(new(least)).To(new(most)) : null,
        };

        bool Accepts(ExactNumber size) => (size.CompareTo(least) >= 0 && size.CompareTo(most) <= 0) == inside;
    }

    private static Rule Sized(RuleSource source, Func<ExactNumber, bool> accepts, string must, string amount, bool isOne)
    {
        if (source.Subject.Type is BooleanType or DateType or DayType)
        {
            throw source.Fault(
                $"needs a value with a size, which a {source.Subject.Type.Name} has not. Dates take before and after.");
        }

        return new Rule(RuleKind.Check, run => new(Judge(run)));

        string? Judge(RuleRun run)
        {
            var value = run.IsNumeric && run.Value.AsNumber() is { } number ? number : run.Value;
            return value.Size() is { } size && accepts(size) ? null : Rule.Demand(value.Kind switch
            {
                ValueKind.Text => $"{must} have {amount} {(isOne ? "character" : "characters")}",
                ValueKind.Json => $"{must} have {amount} {(isOne ? "entry" : "entries")}",
                _ => $"{must} be {amount}",
            });
        }
    }
}
