namespace Relate.Model;

/// <summary>The rules that demand a value, always or when other fields are a certain way.</summary>
internal static class PresenceRules
{
    public static Dictionary<string, Func<RuleSource, Rule>> All { get; } = new()
    {
        ["required"] = source =>
            source.Plain(RequiredWhen(_ => true, "") with { Summarize = summary => summary with { IsRequired = true } }),
        ["accepted"] = source => source.Plain(Rule.That(IsAccepted, "must be accepted", RuleKind.Presence)),
        ["required_if"] = source => ByValue(source, whenListed: true),
        ["required_unless"] = source => ByValue(source, whenListed: false),
        ["required_with"] = source => ByOthers(source, all: false, empty: false),
        ["required_with_all"] = source => ByOthers(source, all: true, empty: false),
        ["required_without"] = source => ByOthers(source, all: false, empty: true),
        ["required_without_all"] = source => ByOthers(source, all: true, empty: true),
    };

    private static bool IsAccepted(RuleRun run) =>
        run.Value.ToString().ToLowerInvariant() is "1" or "yes" or "on" or "y" or "true";

    private static Rule RequiredWhen(Func<RuleRun, bool> applies, string reason) =>
        Rule.That(run => !run.Value.IsEmpty() || !applies(run), $"is required{reason}", RuleKind.Presence);

    private static Rule ByValue(RuleSource source, bool whenListed)
    {
        var items = source.Items("field,value", least: 2);
        var (other, values) = (source.Sibling(items[0]), items[1..]);
        return RequiredWhen(
            run => values.Exists(text => run.Other(other).IsSpelt(text, other.Type)) == whenListed,
            $" {(whenListed ? "when" : "unless")} {source.Chain.LabelOf(other)} is {string.Join(" or ", values)}");
    }

    private static Rule ByOthers(RuleSource source, bool all, bool empty)
    {
        var others = source.Siblings();
        var labels = string.Join(all ? " and " : " or ", others.Select(source.Chain.LabelOf));
        return RequiredWhen(
            run => all ? others.TrueForAll(other => Counts(run, other)) : others.Exists(other => Counts(run, other)),
            $" when {labels} {(all && others.Count > 1 ? "are" : "is")} {(empty ? "empty" : "given")}");

        bool Counts(RuleRun run, Field other) => run.Other(other).IsEmpty() == empty;
    }
}
