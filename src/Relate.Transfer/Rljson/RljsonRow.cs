using System.Text.Json;

namespace Relate.Transfer;

/// <summary>
/// Adds hashes to a record and takes them out again. Every object in a row carries one, so where a json attribute has a
/// key <c>_hash</c> of its own, that key travels with one more underscore.
/// </summary>
internal static class RljsonRow
{
    public static JsonElement WithoutHashes(JsonElement row) => JsonText.Parse(JsonText.Write(row, WriteBare));

    /// <returns>The hash of the object.</returns>
    public static string WriteObject(Utf8JsonWriter writer, JsonElement json)
    {
        var properties = new List<(string, string)>();
        writer.WriteStartObject();
        foreach (var property in json.EnumerateObject())
        {
            var name = IsHashLike(property.Name) ? $"_{property.Name}" : property.Name;
            writer.WritePropertyName(name);
            properties.Add((name, WriteValue(writer, property.Value)));
        }

        var hash = RljsonHash.Of(properties);
        writer.WriteString(RljsonHash.Key, hash);
        writer.WriteEndObject();
        return hash;
    }

    /// <returns>The value as its parent's hash spells it.</returns>
    private static string WriteValue(Utf8JsonWriter writer, JsonElement json)
    {
        switch (json.ValueKind)
        {
            case JsonValueKind.Object:
                return RljsonHash.Spell(WriteObject(writer, json));
            case JsonValueKind.Array:
                writer.WriteStartArray();
                var items = string.Join(',', json.EnumerateArray().Select(item => WriteValue(writer, item)));
                writer.WriteEndArray();
                return $"[{items}]";
            default:
                json.WriteTo(writer);
                return RljsonHash.Spell(json);
        }
    }

    private static void WriteBare(Utf8JsonWriter writer, JsonElement json)
    {
        switch (json.ValueKind)
        {
            case JsonValueKind.Object:
                writer.WriteStartObject();
                foreach (var property in json.EnumerateObject().Where(property => property.Name != RljsonHash.Key))
                {
                    writer.WritePropertyName(IsHashLike(property.Name) ? property.Name[1..] : property.Name);
                    WriteBare(writer, property.Value);
                }

                writer.WriteEndObject();
                break;
            case JsonValueKind.Array:
                writer.WriteStartArray();
                foreach (var item in json.EnumerateArray())
                {
                    WriteBare(writer, item);
                }

                writer.WriteEndArray();
                break;
            default:
                json.WriteTo(writer);
                break;
        }
    }

    private static bool IsHashLike(string name) => name.StartsWith('_') && name.AsSpan().TrimStart('_') is "hash";
}
