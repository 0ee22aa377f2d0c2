using System.Text.Json;

namespace Relate.Model;

/// <summary>A <c>number</c> with <c>"sequence"</c>, which the server gives each record: 1, 2, 3 and so on.</summary>
/// <param name="per">The attribute for each of whose values the numbers start from 1, if there is one.</param>
internal sealed class SequenceType(string? per) : NumberType
{
    /// <summary>The key in an attribute's definition.</summary>
    public const string Key = "sequence";

    public const string PerKey = "per";

    /// <summary>The highest whole number that JavaScript holds exactly.</summary>
    private const long Highest = (1L << 53) - 1;

    private static readonly string[] Incompatible = ["default", "writeOnly", ManyType.Key];

    public string? Per => per;

    public override string Expected => $"a whole number from 1 to {Highest}";

    /// <returns>Null unless the attribute's entry in relate.json asks for a sequence.</returns>
    public static SequenceType? Read(InputNode definition)
    {
        var node = definition[Key];
        if (!node.Exists || node.Json.ValueKind == JsonValueKind.False)
        {
            return null;
        }

        var clashes = Incompatible.Where(key => definition[key] is { Exists: true, Json.ValueKind: not JsonValueKind.False });
        foreach (var key in clashes)
        {
            definition[key].Fault($"The server gives a sequence its one number, so it cannot have {key}. Leave one of them out.");
        }

        if (node.Json.ValueKind == JsonValueKind.Object)
        {
            node.HasOnly(PerKey);
            return new SequenceType(node[PerKey].Required().Text());
        }

        if (node.Json.ValueKind != JsonValueKind.True)
        {
            node.Mistyped("""true, or an object such as {"per": "team"}""");
        }

        return new SequenceType(per: null);
    }

    public override bool Allows(Value value) =>
        value.Kind == ValueKind.Number && value.Number.TryGetInt64(out var whole) && whole is >= 1 and <= Highest;

    public override bool Includes(AttributeType other) => other is SequenceType sequence && sequence.Per == per;

    public override void WriteOptions(Utf8JsonWriter writer)
    {
        if (per is null)
        {
            writer.WriteBoolean(Key, true);
            return;
        }

        writer.WriteStartObject(Key);
        writer.WriteString(PerKey, per);
        writer.WriteEndObject();
    }
}
