using System.Text.Json;
using System.Text.Json.Serialization;

namespace Relate.Sdk;

/// <summary>A day is stored as its midnight in UTC. Any other time is refused, since a day would drop it.</summary>
internal sealed class DayConverter : JsonConverter<DateOnly>
{
    public override DateOnly Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
        Instants.TryParse(reader.GetString() ?? "", out var instant) && instant.TimeOfDay == TimeSpan.Zero
            ? DateOnly.FromDateTime(instant.UtcDateTime)
            : throw new JsonException();

    public override void Write(Utf8JsonWriter writer, DateOnly value, JsonSerializerOptions options) =>
        writer.WriteStringValue(Instants.Format(new DateTimeOffset(value, TimeOnly.MinValue, TimeSpan.Zero)));
}
