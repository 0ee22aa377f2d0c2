using System.Text.Json;

[assembly: Relate.Register(typeof(Relate.Model.JsonType))]

namespace Relate.Model;

/// <summary>Any JSON. It can be tested for being missing, but not compared.</summary>
internal class JsonType : AttributeType
{
    public static JsonType Instance { get; } = new();

    public override string Name => "json";

    public override ValueKind Kind => ValueKind.Json;

    public override string Expected => "JSON";

    public override bool IsComparable => false;

    public static Value ReadRaw(ref Utf8JsonReader reader, ReadOnlySpan<byte> json)
    {
        if (reader.TokenType == JsonTokenType.Null)
        {
            return Value.Missing;
        }

        var start = (int)reader.TokenStartIndex;
        reader.Skip();
        return Value.OfJson(json[start..(int)reader.BytesConsumed]);
    }

    public override bool TryParse(JsonElement json, out Value value)
    {
        value = Value.OfJson(json);
        return true;
    }

    public override bool TryParse(string text, out Value value)
    {
        value = Value.Missing;
        return false;
    }

    public override bool Includes(AttributeType other) => true;

    public override Value Read(ref Utf8JsonReader reader, ReadOnlySpan<byte> json) => ReadRaw(ref reader, json);
}
