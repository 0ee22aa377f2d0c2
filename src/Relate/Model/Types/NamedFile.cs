using System.Text.Json;

namespace Relate.Model;

/// <summary>The value of a <c>file</c> attribute. A stored one always has a size and a content type.</summary>
internal sealed record NamedFile(string Hash, string Name, long? Size = null, string? ContentType = null)
{
    public const string HashKey = "hash";
    public const string NameKey = "name";
    public const string SizeKey = "size";
    public const string ContentTypeKey = "contentType";

    /// <summary>The longest name that common file systems take.</summary>
    public const int MaxNameLength = 255;

    /// <returns>Null if the value is not a file.</returns>
    public static NamedFile? Read(Value value) => value.IsObject() ? Read(value.ToElement()) : null;

    /// <returns>Null if the JSON is not a file.</returns>
    public static NamedFile? Read(JsonElement json) =>
        TextAt(json, HashKey) is { } hash && BlobType.IsHash(hash)
        && TextAt(json, NameKey) is { } name && IsName(name)
        && json.EnumerateObject().All(property => property.Name is HashKey or NameKey or SizeKey or ContentTypeKey)
            ? new NamedFile(hash, name, SizeIn(json), TextAt(json, ContentTypeKey))
            : null;

    public Value ToValue() => Value.OfJson(JsonText.Write(Write));

    private static bool IsName(string name) =>
        name.Length <= MaxNameLength && !string.IsNullOrWhiteSpace(name) && !name.Any(char.IsControl);

    private static string? TextAt(JsonElement json, string key) =>
        json.Optional(key) is { ValueKind: JsonValueKind.String } text ? text.GetString() : null;

    private static long? SizeIn(JsonElement json) =>
        json.Optional(SizeKey) is { ValueKind: JsonValueKind.Number } number && number.TryGetInt64(out var size) ? size : null;

    private void Write(Utf8JsonWriter writer)
    {
        writer.WriteStartObject();
        writer.WriteString(HashKey, Hash);
        writer.WriteString(NameKey, Name);
        if (Size is { } size && ContentType is not null)
        {
            writer.WriteNumber(SizeKey, size);
            writer.WriteString(ContentTypeKey, ContentType);
        }

        writer.WriteEndObject();
    }
}
