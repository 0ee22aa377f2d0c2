using System.Text.Json;
using System.Text.Json.Nodes;
using Relate.Model;

namespace Relate.Migrations;

/// <summary>
/// The <c>convert</c> step of a migration file. It never guesses: "12 kg" is no number, and 01/02/2024 no date.
/// </summary>
/// <param name="Type">What values are to become, if they are not only to be mapped.</param>
/// <param name="Map">New values, by the spelling of old ones.</param>
/// <param name="Otherwise">What takes the place of a value that cannot be converted. Undefined if that is a fault.</param>
internal sealed record Conversion(AttributeType? Type, Dictionary<string, JsonElement> Map, JsonElement Otherwise)
{
    public static MigrationStep Read(StepSource step)
    {
        var node = step.Node;
        if (!node["to"].Exists && !node["map"].Exists)
        {
            node.Fault("Give the type to convert \"to\", a \"map\" from old values to new ones, or both.");
        }

        var plain = AttributeType.ByName.Values.Where(type => type.OptionKeys.Count == 0).Select(type => type.Name);
        var conversion = new Conversion(
            node["to"].OneOf("type", plain) is { } name ? AttributeType.ByName[name] : null,
            node["map"].Entries().ToDictionary(entry => entry.Key, entry => entry.Node.Json),
            node["otherwise"].Json);
        return RecordSteps.Convert(step.Object, step.Attribute("field"), conversion.Convert, conversion.ConvertOperand);
    }

    private JsonNode? Convert(JsonNode value) =>
        TryConvert(value, out var converted) ? converted
        : Otherwise.ValueKind != JsonValueKind.Undefined ? Formula.NodeOf(Otherwise)
        : Type is null ? value
        : throw new FormatException(
            $"{Quote.Text(value.ToString())} is not {Type.Expected}. "
            + "Correct it, or give the step a \"map\" or an \"otherwise\".");

    private JsonNode? ConvertOperand(JsonNode value) => TryConvert(value, out var converted) ? converted : value;

    private bool TryConvert(JsonNode value, out JsonNode? converted)
    {
        if (Map.TryGetValue(value.ToString(), out var mapped))
        {
            converted = Formula.NodeOf(mapped);
            return true;
        }

        var old = Value.OfJson(MigrationRecord.Bytes(value)).Unwrapped();
        var isBlank = Type is { Kind: not (ValueKind.Text or ValueKind.Json) } && old.Kind == ValueKind.Text
            && string.IsNullOrWhiteSpace(old.Text);
        var made = Type is null || isBlank ? Value.Missing : Coerce(old, Type);
        converted = Formula.NodeOf(made.ToJson());
        return isBlank || (!made.IsMissing && Type!.Allows(made));
    }

    private static Value Coerce(Value old, AttributeType type) => (type.Kind, old.Kind) switch
    {
        (ValueKind.Boolean, _) => ((Value)old.ToString().Trim()).AsYesOrNo() is { } answer ? answer : Value.Missing,
        (ValueKind.Number, ValueKind.Boolean) => old.Boolean ? 1L : 0L,
        (ValueKind.Number, ValueKind.Text) => ((Value)old.Text.Trim()).As(type),

        // Text such as 20240102 is not taken for milliseconds.
        (ValueKind.Date, ValueKind.Text) => Instants.TryParse(old.Text.Trim(), out var date) ? date : Value.Missing,
        _ => old.As(type),
    };
}
