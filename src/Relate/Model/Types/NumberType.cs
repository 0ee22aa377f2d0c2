using System.Text;
using System.Text.Json;

[assembly: Relate.Register(typeof(Relate.Model.NumberType))]

namespace Relate.Model;

/// <summary>A decimal number, returned with the value that was sent or else refused.</summary>
internal class NumberType : AttributeType
{
    public static NumberType Instance { get; } = new();

    public override string Name => "number";

    public override ValueKind Kind => ValueKind.Number;

    public override string Expected =>
        $"a number of at most {ExactNumber.MaxDigits} significant digits, within 1e±{ExactNumber.MaxMagnitude}";

    public override IReadOnlyList<string> OptionKeys => [SequenceType.Key];

    /// <summary>Reads the stored number that <paramref name="reader"/> is on.</summary>
    public static Value Read(ref Utf8JsonReader reader) =>
        reader.TryGetInt64(out var whole) ? whole
        : ExactNumber.TryParse(Encoding.UTF8.GetString(reader.ValueSpan), out var number) ? number
        : Value.OfJson(reader.ValueSpan);

    public override AttributeType WithOptions(InputNode definition, bool isRequired, IReadOnlyList<string> objectNames) =>
        SequenceType.Read(definition) ?? Instance;

    public override bool TryParse(JsonElement json, out Value value)
    {
        value = json.ValueKind == JsonValueKind.Number && json.TryGetInt64(out var whole) ? whole : Value.Missing;
        return !value.IsMissing || (json.ValueKind == JsonValueKind.Number && TryParse(json.GetRawText(), out value));
    }

    public override bool TryParse(string text, out Value value)
    {
        value = ExactNumber.TryParse(text, out var number) ? number : Value.Missing;
        return !value.IsMissing;
    }
}
