using System.Buffers;
using System.Text;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace Relate.Sdk;

/// <summary>Refuses half of a surrogate pair, as the HTTP API does. The built-in converter would replace it.</summary>
internal sealed class WholeTextConverter : JsonConverter<string>
{
    public override string? Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
        reader.GetString();

    public override void Write(Utf8JsonWriter writer, string value, JsonSerializerOptions options)
    {
        var rest = value.AsSpan();
        while (rest.IndexOfAnyInRange('\uD800', '\uDFFF') is >= 0 and var start)
        {
            rest = Rune.DecodeFromUtf16(rest[start..], out _, out var length) == OperationStatus.Done
                ? rest[(start + length)..]
                : throw new JsonException("It holds half of a surrogate pair, which is not text.");
        }

        writer.WriteStringValue(value);
    }
}
