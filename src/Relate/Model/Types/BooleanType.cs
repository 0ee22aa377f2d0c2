using System.Text.Json;

[assembly: Relate.Register(typeof(Relate.Model.BooleanType))]

namespace Relate.Model;

internal sealed class BooleanType : AttributeType
{
    public static BooleanType Instance { get; } = new();

    public override string Name => "boolean";

    public override ValueKind Kind => ValueKind.Boolean;

    public override string Expected => "true or false";

    public override bool TryParse(JsonElement json, out Value value)
    {
        value = json.ValueKind is JsonValueKind.True or JsonValueKind.False ? json.GetBoolean() : Value.Missing;
        return !value.IsMissing;
    }

    public override bool TryParse(string text, out Value value)
    {
        value = text.ToLowerInvariant() switch
        {
            "true" or "1" => true,
            "false" or "0" => false,
            _ => Value.Missing,
        };
        return !value.IsMissing;
    }
}
