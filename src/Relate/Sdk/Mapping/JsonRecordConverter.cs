using System.Collections.Immutable;
using System.Text.Json;
using System.Text.Json.Serialization;
using Relate.Model;

namespace Relate.Sdk;

/// <summary>Gives a <see cref="JsonRecord"/> the flat shape that a record has in the HTTP API.</summary>
internal sealed class JsonRecordConverter : JsonConverter<JsonRecord>
{
    public override JsonRecord Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
    {
        var values = ImmutableSortedDictionary.CreateBuilder<string, JsonElement>(StringComparer.Ordinal);
        foreach (var property in JsonElement.ParseValue(ref reader).EnumerateObject().Where(entry => !entry.Value.IsMissing()))
        {
            values[property.Name] = property.Value;
        }

        return new JsonRecord
        {
            Id = Take<string>(Field.Id) ?? "",
            CreatedAt = Take<DateTimeOffset>(Field.CreatedAt),
            UpdatedAt = Take<DateTimeOffset>(Field.UpdatedAt),
            Revision = Take<long>(Field.Revision),
            Values = values.ToImmutable(),
        };

        TValue? Take<TValue>(Field builtIn) => values.Remove(builtIn.Name, out var json) ? json.Deserialize<TValue>() : default;
    }

    public override void Write(Utf8JsonWriter writer, JsonRecord value, JsonSerializerOptions options)
    {
        writer.WriteStartObject();
        writer.WriteString(Field.Id.Name, value.Id);
        writer.WriteString(Field.CreatedAt.Name, value.CreatedAt);
        writer.WriteString(Field.UpdatedAt.Name, value.UpdatedAt);
        writer.WriteNumber(Field.Revision.Name, value.Revision);
        foreach (var (name, json) in value.Values)
        {
            writer.WritePropertyName(name);
            json.WriteTo(writer);
        }

        writer.WriteEndObject();
    }
}
