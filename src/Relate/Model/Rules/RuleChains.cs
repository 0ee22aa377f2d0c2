namespace Relate.Model;

/// <summary>Runs each attribute's rules on a record that is about to be stored. An attribute gets at most one issue.</summary>
internal static class RuleChains
{
    /// <summary>The key of <c>messages</c> for a value that the attribute's type refuses.</summary>
    public const string TypeRule = "type";

    /// <summary>Fills in defaults, stores what transforms apply, and adds the faults to <paramref name="issues"/>.</summary>
    public static ValueTask RunAsync(IRuleHost host, RecordDraft draft, List<ValidationIssue> issues) =>
        draft.Schema.Ruled.Count == 0 ? ValueTask.CompletedTask : RunAsync(new RecordCheck(host, draft, issues));

    public static void FillDefaults(IRuleHost host, RecordDraft draft)
    {
        foreach (var field in draft.Schema.Ruled)
        {
            if (draft.Before is null && field.Rules!.HasDefault && !draft.IsAssigned(field))
            {
                draft[field] = field.Rules.DefaultOf(field, host.Now, host.CallerId);
            }
        }
    }

    public static async ValueTask RunAsync(RecordCheck record)
    {
        var draft = record.Draft;
        FillDefaults(record.Host, draft);
        foreach (var field in draft.Schema.Ruled)
        {
            if (!record.HasIssue(field) && IsConcerned(record, field))
            {
                await RunChainAsync(new RuleRun(record, field)).ConfigureAwait(false);
            }

            CheckType(record, field);
        }
    }

    /// <summary>The value that would be stored for this one, so that an upsert can look its record up by it.</summary>
    public static async ValueTask<Value> AsStoredAsync(IRuleHost host, ObjectSchema schema, Field field, Value value)
    {
        if (field.Rules is not { } rules)
        {
            return value;
        }

        var draft = new RecordDraft(schema, "").With(field, value);
        var run = new RuleRun(new RecordCheck(host, draft, []), field);
        foreach (var rule in rules.Chain.TakeWhile(rule => rule.Kind != RuleKind.Condition))
        {
            if (rule.Kind is RuleKind.Transform or RuleKind.Store && !run.Value.IsMissing)
            {
                await rule.RunAsync(run).ConfigureAwait(false);
            }
        }

        return draft[field];
    }

    /// <summary>
    /// Whether the attribute's rules run. An update skips those whose inputs it does not change: otherwise <c>after:today</c>
    /// would one day block every change to the record. C# rules always run, as do those of a record under <c>validate</c>.
    /// </summary>
    private static bool IsConcerned(RecordCheck record, Field field) =>
        record.Depth > 0 || record.IsChanged(field) || field.Rules!.CustomNames.Count > 0
        || field.Rules.Reads.Any(record.IsChanged);

    private static async ValueTask RunChainAsync(RuleRun run)
    {
        var rules = run.Field.Rules!;
        var storedUpTo = run.Record.IsChanged(run.Field)
            ? 0
            : rules.Chain.Select(rule => rule.Name).ToList().LastIndexOf("apply");
        foreach (var (position, rule) in rules.Chain.Index())
        {
            var isSkipped = (run.Value.IsMissing && rule.Kind is RuleKind.Check or RuleKind.Transform)
                || (rule.IsEncoding && position < storedUpTo);
            if (!isSkipped && await rule.RunAsync(run).ConfigureAwait(false) is { } message)
            {
                if (rule.Kind != RuleKind.Condition)
                {
                    run.Record.Issues.Add(rules.Issue(run.Field, rule.Name, rule.Message, message));
                }

                return;
            }
        }
    }

    /// <summary>
    /// Comes after the chain, which may have made a value fit its type, and words the issue as the schema does.
    /// </summary>
    private static void CheckType(RecordCheck record, Field field)
    {
        var draft = record.Draft;
        var refused = record.Issues.Find(earlier => RecordValidator.IsMistyped(field, earlier));
        var issue = refused is not null && record.Issues.Remove(refused) ? refused
            : record.HasIssue(field) || !(draft.Before is null || draft.IsAssigned(field)) ? null
            : RecordValidator.Check(field, draft[field]);
        if (issue is not null)
        {
            var standard = Rule.LabelPlaceholder + issue.Message[field.Name.Length..];
            var rules = field.Rules!;
            record.Issues.Add(RecordValidator.IsMistyped(field, issue)
                ? rules.Issue(field, TypeRule, rules.Chain.FirstOrDefault(rule => IsTypeOf(field, rule))?.Message, standard)
                : rules.Issue(field, "required", ruleMessage: null, standard));
        }
    }

    /// <summary>
    /// Whether the rule tests the same as the type, as <c>numeric</c> on a number does. Its message is then used.
    /// </summary>
    private static bool IsTypeOf(Field field, Rule rule) =>
        rule.Name == field.Type.Name
        || (field.Type.Kind, rule.Name)
            is (ValueKind.Date, "date_like") or (ValueKind.Number, "numeric" or "whole") or (ValueKind.Boolean, "yesno");
}
