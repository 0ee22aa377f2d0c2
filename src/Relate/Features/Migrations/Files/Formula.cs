using System.Globalization;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Evaluate = System.Func<Relate.MigrationRecord, System.Text.Json.Nodes.JsonNode?>;

namespace Relate.Migrations;

/// <summary>A computed value in a migration file: a constant, or an object with one key that says how to work it out.</summary>
internal static partial class Formula
{
    private static readonly Dictionary<string, Func<StepSource, InputNode, Evaluate>> Forms = new()
    {
        ["value"] = (_, node) => Constant(node),
        ["field"] = (step, node) => PathOf(step, node.RequiredText()),
        ["template"] = Template,
        ["first"] = First,
        ["sum"] = (step, node) => Folded(step, node, (left, right) => left + right),
        ["product"] = (step, node) => Folded(step, node, Arithmetic.Multiply),
        ["matches"] = Matches,
    };

    public static Evaluate Read(StepSource step, InputNode node)
    {
        if (node.Json.ValueKind != JsonValueKind.Object)
        {
            return Constant(node);
        }

        if (node.Entries() is [var (key, operand)] && Forms.TryGetValue(key, out var read))
        {
            return read(step, operand);
        }

        node.Fault($"An expression has exactly one of these keys: {Quote.List(Forms.Keys)}.");
        return _ => null;
    }

    public static Evaluate Constant(InputNode node)
    {
        var json = node.Json;
        return _ => NodeOf(json);
    }

    public static JsonNode? NodeOf(JsonElement json) =>
        json.IsMissing() ? null : MigrationRecord.Parse(JsonText.Write(json.WriteTo));

    /// <summary>Reads a path such as <c>address.city</c> or <c>phones.0</c>.</summary>
    private static Evaluate PathOf(StepSource step, string path)
    {
        var parts = path.Split('.');
        step.Reads.Add(parts[0]);
        return record => parts.Skip(1).Aggregate(record[parts[0]], (node, part) => node switch
        {
            JsonObject entries => entries[part],
            JsonArray items when int.TryParse(part, NumberStyles.None, CultureInfo.InvariantCulture, out var position) =>
                items.ElementAtOrDefault(position),
            null => null,
            _ => throw new FormatException($"{Quote.Text(node.ToString())} has no {part}, as {path} needs."),
        });
    }

    /// <summary>A missing field adds nothing, and the spaces that this leaves at the ends are taken off.</summary>
    private static Evaluate Template(StepSource step, InputNode node)
    {
        var text = node.RequiredText();
        var paths = Placeholder().Matches(text).Select(match => match.Groups[1].Value).Distinct()
            .ToDictionary(path => path, path => PathOf(step, path));
        return record =>
            Placeholder().Replace(text, match => $"{paths[match.Groups[1].Value](record)}").Trim() is { Length: > 0 } filled
                ? filled
                : null;
    }

    private static Evaluate First(StepSource step, InputNode node)
    {
        var choices = node.Items().ConvertAll(item => Read(step, item));
        return record => choices.Select(choice => choice(record)).FirstOrDefault(value => value is not null);
    }

    private static Evaluate Matches(StepSource step, InputNode node)
    {
        var matches = StepFilter.Read(step, node);
        return record => matches(record);
    }

    /// <summary>There is no result if an operand is missing.</summary>
    private static Evaluate Folded(StepSource step, InputNode node, Func<ExactNumber, ExactNumber, ExactNumber> combine)
    {
        var operands = node.Items().ConvertAll(item => Read(step, item));
        return record => operands.ConvertAll(operand => operand(record)) is { Count: > 0 } values && !values.Contains(null)
            ? MigrationRecord.Parse(Encoding.UTF8.GetBytes(values.Select(NumberIn).Aggregate(combine).ToString()))
            : null;

        static ExactNumber NumberIn(JsonNode? value) => ExactNumber.TryParse(value!.ToString(), out var number)
            ? number
            : throw new FormatException($"{Quote.Text(value.ToString())} is not a number.");
    }

    [GeneratedRegex(@"\{([^{}]+)\}")]
    private static partial Regex Placeholder();
}
