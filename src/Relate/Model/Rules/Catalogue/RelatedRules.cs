using System.Text.Json;

namespace Relate.Model;

/// <summary>The rules on related records: those that a ref names, or those that a json attribute holds.</summary>
internal static class RelatedRules
{
    /// <summary>How far <c>validate</c> follows records whose own rules have it, which also ends a cycle of refs.</summary>
    private const int MaxDepth = 3;

    public static Dictionary<string, Func<RuleSource, Rule>> All { get; } = new()
    {
        ["contains"] = source => Containing(source, mustContain: true),
        ["not_contains"] = source => Containing(source, mustContain: false),
        ["model"] = Model,
        ["validate"] = Valid,
    };

    private static Rule Containing(RuleSource source, bool mustContain)
    {
        var items = source.Items("field,value", least: 2, most: 2);
        var target = source.Subject is { IsMany: false, Type.Kind: ValueKind.Json }
            ? null
            : TargetOf(source, name: null);
        var type = target is null ? JsonType.Instance : source.FieldOf(target, items[0]).Type;
        var message = Rule.Demand($"must {(mustContain ? "" : "not ")}contain a record whose {items[0]} is {items[1]}");
        return new Rule(mustContain ? RuleKind.Presence : RuleKind.Check, async run =>
        {
            var related = target is null
                ? Embedded(run.Value)
                : [.. (await FindAsync(run, target).ConfigureAwait(false))
                    .OfType<StoredRecord>().Select(record => record.ToElement())];
            return related.Exists(Matches) == mustContain ? null : message;
        });

        bool Matches(JsonElement record) =>
            Value.OfJson(record.Optional(items[0])).Unwrapped() is var value
            && (type.Kind == ValueKind.Date ? value.As(type) : value).IsSpelt(items[1], type);
    }

    /// <summary>The id of a stored record, or an object whose keys and values a record could have.</summary>
    private static Rule Model(RuleSource source)
    {
        var target = TargetOf(source, source.Argument);
        return new Rule(RuleKind.Check, async run =>
        {
            var isRecord = run.Value.IsObject()
                ? RecordInput.Read(target, run.Value.ToElement()).Issues.Count == 0
                : !(await FindAsync(run, target).ConfigureAwait(false)).Contains(null);
            return isRecord ? null : Rule.Demand($"must be a {target} record");
        });
    }

    private static Rule Valid(RuleSource source)
    {
        var target = TargetOf(source, source.Argument);
        return new Rule(RuleKind.Check, async run =>
            run.Record.Depth < MaxDepth && await FirstFaultAsync(run, target).ConfigureAwait(false) is { } fault
                ? $"{Rule.Demand($"must hold only valid {target.Plural}")} {fault}".TrimEnd()
                : null);
    }

    /// <returns>Null if there is no fault. Empty for a stored record's fault, since the caller may not see the record.</returns>
    private static async ValueTask<string?> FirstFaultAsync(RuleRun run, ObjectSchema target)
    {
        if (run.Value.Kind != ValueKind.Json || run.Field.IsMany)
        {
            foreach (var record in await FindAsync(run, target).ConfigureAwait(false))
            {
                if (record is null || await FirstIssueAsync(run, new RecordDraft(target.Member(record.ObjectName), record), [])
                    .ConfigureAwait(false) is not null)
                {
                    return "";
                }
            }

            return null;
        }

        foreach (var (position, json) in Embedded(run.Value).Index())
        {
            if (json.ValueKind != JsonValueKind.Object)
            {
                return $"Entry {position + 1} is not an object.";
            }

            var input = RecordInput.Read(target, json);
            var draft = input.Values.Aggregate(
                new RecordDraft(input.Schema, input.Id ?? ""), (made, pair) => made.With(pair.Key, pair.Value));
            if (await FirstIssueAsync(run, draft, input.Issues).ConfigureAwait(false) is { } issue)
            {
                return $"Entry {position + 1}: {issue.Message}";
            }
        }

        return null;
    }

    private static async ValueTask<ValidationIssue?> FirstIssueAsync(RuleRun run, RecordDraft draft, List<ValidationIssue> issues)
    {
        await RuleChains.RunAsync(new RecordCheck(run.Record.Host, draft, issues, run.Record.Depth + 1)).ConfigureAwait(false);
        RecordValidator.Check(draft, issues);
        return issues.FirstOrDefault();
    }

    private static ObjectSchema TargetOf(RuleSource source, string? name) => source.Object(
        name ?? source.Subject.Item.Ref?.Target
        ?? throw source.Fault(
            "works on a ref, or on a json attribute. For that, model and validate name an object: validate:item."));

    private static List<JsonElement> Embedded(Value value) =>
        value.IsArray() ? [.. value.ToElement().EnumerateArray()] : value.Kind == ValueKind.Json ? [value.ToElement()] : [];

    /// <summary>
    /// The record for each id that the attribute holds, or null in its place. One that the caller adds and may not read counts as
    /// missing, or the rule's outcome would reveal its values.
    /// </summary>
    private static async ValueTask<List<StoredRecord?>> FindAsync(RuleRun run, ObjectSchema target)
    {
        var (host, field, draft) = (run.Record.Host, run.Field, run.Record.Draft);
        var isCallers = field.Item.Ref is not null && draft.IsSent(field) && run.Record.IsChanged(field);
        var records = new List<StoredRecord?>();
        foreach (var id in field.Type.ItemsOf(run.Value))
        {
            var record = id.Kind == ValueKind.Text ? await host.FindInFamilyAsync(target, id.Text).ConfigureAwait(false) : null;
            var isAdded = isCallers && (!field.IsMany || draft.AddedTo(field).Contains(id));
            records.Add(!isAdded || host.CallerMayName(record) ? record : null);
        }

        return records;
    }
}
