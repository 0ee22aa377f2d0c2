using System.Globalization;
using System.Numerics;
using System.Text;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace Relate.Sdk;

/// <summary>Reads a number only if writing it again would give the same one. The built-in converters round.</summary>
internal sealed class ExactNumberConverter<TNumber> : JsonConverter<TNumber>
    where TNumber : struct, INumber<TNumber>
{
    public static bool TryParse(string text, out TNumber number) =>
        TNumber.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out number)
        && ExactNumber.TryParse(text, out var stored)
        && ExactNumber.TryParse(Format(number), out var held)
        && stored == held;

    public override TNumber Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
        reader.TokenType == JsonTokenType.Number && TryParse(Encoding.UTF8.GetString(reader.ValueSpan), out var number)
            ? number
            : throw new JsonException();

    public override void Write(Utf8JsonWriter writer, TNumber value, JsonSerializerOptions options) =>
        writer.WriteRawValue(TNumber.IsFinite(value) ? Format(value) : throw new JsonException("A number must be finite."));

    private static string Format(TNumber number) => number.ToString(null, CultureInfo.InvariantCulture);
}
