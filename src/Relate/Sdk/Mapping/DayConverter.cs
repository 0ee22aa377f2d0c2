using System.Text.Json;
using System.Text.Json.Serialization;

namespace Relate.Sdk;

/// <summary>
/// Spells a <see cref="DateOnly"/> as its midnight in UTC, which is how a <c>date</c> holds it. Reading any other time is
/// refused, since a day would drop it. For a <c>day</c> attribute, <see cref="AsDay"/> then takes the time off.
/// </summary>
internal sealed class DayConverter : JsonConverter<DateOnly>
{
    private const string Midnight = "T00:00:00.000Z";

    /// <summary>The day that this converter wrote, without its time. Any other JSON stays as it is.</summary>
    public static JsonElement AsDay(JsonElement json) =>
        json.ValueKind == JsonValueKind.String && json.GetString() is { } text
        && text.EndsWith(Midnight, StringComparison.Ordinal)
            ? JsonSerializer.SerializeToElement(text[..^Midnight.Length], RecordJson.Options)
            : json;

    public override DateOnly Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
        Instants.TryParse(reader.GetString() ?? "", out var instant) && instant.TimeOfDay == TimeSpan.Zero
            ? DateOnly.FromDateTime(instant.UtcDateTime)
            : throw new JsonException();

    public override void Write(Utf8JsonWriter writer, DateOnly value, JsonSerializerOptions options) =>
        writer.WriteStringValue(Instants.Format(new DateTimeOffset(value, TimeOnly.MinValue, TimeSpan.Zero)));
}
