namespace Relate.Model;

/// <summary>The rules that decide whether the rest of a chain runs.</summary>
internal static class Conditions
{
    /// <summary>The message of a condition that does not hold, which nobody is shown.</summary>
    private const string Unmet = "";

    public static Dictionary<string, Func<RuleSource, Rule>> All { get; } = new()
    {
        ["if"] = source => Trying(source, (passed, tried) => passed == tried),
        ["if_any"] = source => Trying(source, (passed, _) => passed > 0),
        ["if_not"] = source => Trying(source, (passed, _) => passed == 0),
        ["if_valid"] = IfValid,
    };

    private static Rule IfValid(RuleSource source)
    {
        var others = source.Siblings();
        return new Rule(RuleKind.Condition, run => new(others.Exists(other => IsInvalid(run.Record, other)) ? Unmet : null));

        // An attribute with no rules has its type checked only after all the chains.
        static bool IsInvalid(RecordCheck record, Field other) =>
            record.HasIssue(other) || RecordValidator.Check(other, record.ValueOf(other)) is not null;
    }

    /// <summary>
    /// Reads <c>if:[field:]rules</c>. A word such as email, both a rule and a field, is the field if a rule follows.
    /// </summary>
    private static Rule Trying(RuleSource source, Func<int, int, bool> isMet)
    {
        var text = source.Required(@"otherField:required\|min:3");
        var (first, rest) = RuleText.Parts(text);
        var namesField = rest is not null && !first.Contains('|')
            && (!ChainReader.IsRule(first)
                || (source.Owner.FindField(first) is not null && ChainReader.IsRule(RuleText.Parts(rest.Split('|')[0]).Name)));
        var other = namesField ? source.Sibling(first) : null;
        var tests = source.Chain.ReadTests(source, namesField ? rest! : text, other ?? source.Subject);
        var tried = tests.Count(test => test.Kind != RuleKind.Transform);
        return tried == 0
            ? throw source.Fault("has no rule to test.")
            : new Rule(RuleKind.Condition, async run =>
            {
                var trial = other is null
                    ? new RuleRun(run.Record, run.Field) { Value = run.Value, IsNumeric = run.IsNumeric }
                    : new RuleRun(run.Record, other);
                return isMet(await CountPassesAsync(tests, trial).ConfigureAwait(false), tried) ? null : Unmet;
            });
    }

    /// <summary>Here a missing value passes no check, or <c>if:age:min:18</c> would hold for those who give no age.</summary>
    private static async ValueTask<int> CountPassesAsync(List<Rule> tests, RuleRun trial)
    {
        var passed = 0;
        foreach (var test in tests.Where(test => !trial.Value.IsMissing || test.Kind == RuleKind.Presence))
        {
            var holds = await test.RunAsync(trial).ConfigureAwait(false) is null;
            passed += holds && test.Kind != RuleKind.Transform ? 1 : 0;
        }

        return passed;
    }
}
