using System.Text.Json.Nodes;
using Microsoft.OpenApi;
using Relate.Model;

namespace Relate.Http;

/// <summary>Says in JSON Schema what it can of an attribute's rules, and the rest in words.</summary>
internal static class RuleKeywords
{
    public static JsonNode ToNode(this Value value) => JsonNode.Parse(JsonText.Write(value.WriteTo))!;

    /// <summary>The values that the rules list, in the attribute's type, or null if they list none.</summary>
    public static List<JsonNode>? ChoicesOf(Field attribute) =>
        attribute is { Rules.Summary.Choices: { } texts, Type.Kind: ValueKind.Text or ValueKind.Number }
            ? [.. texts.Select(text => attribute.Type.TryParse(text, out var value) ? value : default)
                .Where(value => !value.IsMissing && attribute.Type.Allows(value)).Select(ToNode)]
            : null;

    public static void Apply(Field attribute, FieldRules rules, OpenApiSchema schema)
    {
        var summary = rules.Summary;
        if (rules.Chain.Count > 0)
        {
            schema.Description =
                $"{schema.Description} Rules: `{string.Join('|', rules.Chain.Select(rule => rule.Text))}`".Trim();
        }

        schema.Enum = ChoicesOf(attribute) ?? schema.Enum;
        if (attribute.Type.Kind == ValueKind.Number)
        {
            BoundNumber(summary, schema);
        }
        else if (attribute.Type.Kind == ValueKind.Text)
        {
            schema.Format = summary.Format ?? schema.Format;
            schema.MinLength = CountOf(summary.Least, inward: 1);
            schema.MaxLength = CountOf(summary.Most, inward: -1);
            schema.Pattern = summary.Patterns.FirstOrDefault();
            schema.AllOf = [.. summary.Patterns.Skip(1).Select(pattern => new OpenApiSchema { Pattern = pattern })];
        }
        else if (attribute.Type.Kind == ValueKind.Json)
        {
            schema.MinItems = schema.MinProperties = CountOf(summary.Least, inward: 1);
            schema.MaxItems = schema.MaxProperties = CountOf(summary.Most, inward: -1);
        }
    }

    /// <summary>
    /// Turns a bound on a length into the inclusive whole number that JSON Schema needs: "more than 3" becomes 4. It gives null
    /// for a bound such as 2.5, which then appears only in the description.
    /// </summary>
    public static int? CountOf(SizeBound? bound, int inward) =>
        bound is { } end && end.Size.TryGetInt64(out var size) && size is > 0 and < int.MaxValue
            ? (int)size + (end.IsExclusive ? inward : 0)
            : null;

    private static void BoundNumber(RuleSummary summary, OpenApiSchema schema)
    {
        schema.Minimum = summary.Least is { IsExclusive: false } least ? $"{least.Size}" : null;
        schema.Maximum = summary.Most is { IsExclusive: false } most ? $"{most.Size}" : null;
        if (summary.Least is { IsExclusive: true } above)
        {
            schema.ExclusiveMinimum = $"{above.Size}";
        }

        if (summary.Most is { IsExclusive: true } below)
        {
            schema.ExclusiveMaximum = $"{below.Size}";
        }
    }
}
