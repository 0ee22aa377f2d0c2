using System.Text.Json;
using System.Text.Json.Nodes;

namespace Relate.Scim;

/// <summary>Turns what directories send into the one form that is stored: the schema's names and types, and no nulls.</summary>
internal static class AttributeValues
{
    public const string Primary = "primary";

    public static bool IsPrimary(JsonNode value) => value is JsonObject parts && (bool?)parts[Primary] is true;

    /// <summary>The values of a multi-valued attribute. One may come without its list.</summary>
    public static List<JsonNode> ReadAll(AttributeDefinition attribute, JsonElement json) =>
        [.. ItemsOf(json).Select(item => Read(attribute, RequireKnownPart(attribute, item))).OfType<JsonNode>()];

    /// <summary>
    /// Refuses a value of which nothing is understood, such as <c>{"address": "..."}</c> for an email. It would count as no
    /// value, so a replace would empty the list.
    /// </summary>
    public static JsonElement RequireKnownPart(AttributeDefinition attribute, JsonElement json) =>
        json.ValueKind == JsonValueKind.Object
        && json.GetPropertyCount() > 0
        && json.EnumerateObject().All(property => attribute.Part(property.Name) is null)
            ? throw Mistyped(attribute, $"given with a part such as \"{attribute.Parts[0].Name}\"", json)
            : json;

    /// <returns>One value, or null for none.</returns>
    public static JsonNode? Read(AttributeDefinition attribute, JsonElement json)
    {
        json = Unlisted(json);
        return (attribute.Kind, json.ValueKind) switch
        {
            _ when json.IsMissing() => null,
            (AttributeKind.Complex, JsonValueKind.Object) => ReadParts(attribute, json),

            // Entra sends a manager as the bare id, and takes it away with an empty one.
            (AttributeKind.Complex, JsonValueKind.String) when attribute.Part("value") is { } value =>
                json.GetString() is { Length: > 0 } text ? new JsonObject { [value.Name] = text } : null,
            (AttributeKind.Complex, _) => throw Mistyped(attribute, "an object", json),
            (AttributeKind.Boolean, _) => bool.TryParse(json.ToString(), out var truth)
                ? JsonValue.Create(truth)
                : throw Mistyped(attribute, "true or false", json),
            (_, JsonValueKind.String or JsonValueKind.Number) => JsonValue.Create(json.ToString()),
            _ => throw Mistyped(attribute, "a text", json),
        };
    }

    /// <summary>Entra puts some single values in a list.</summary>
    public static JsonElement Unlisted(JsonElement json) =>
        json.ValueKind == JsonValueKind.Array && json.GetArrayLength() <= 1 ? json.EnumerateArray().FirstOrDefault() : json;

    /// <summary>Takes out the objects and lists that hold nothing, which SCIM counts as no value.</summary>
    /// <returns>True if the node itself is then empty.</returns>
    public static bool Prune(JsonNode? node)
    {
        switch (node)
        {
            case JsonObject parts:
                parts.Where(part => Prune(part.Value)).ToList().ForEach(part => parts.Remove(part.Key));
                return parts.Count == 0;
            case JsonArray values:
                values.RemoveAll(Prune);
                return values.Count == 0;
            default:
                return node is null;
        }
    }

    public static List<JsonElement> ItemsOf(JsonElement json) =>
        json.ValueKind == JsonValueKind.Array ? [.. json.EnumerateArray()] : [json];

    private static JsonObject? ReadParts(AttributeDefinition attribute, JsonElement json)
    {
        var parts = new JsonObject();
        foreach (var property in json.EnumerateObject())
        {
            if (attribute.Part(property.Name) is { IsSettable: true } part && Read(part, property.Value) is { } value)
            {
                parts[part.Name] = value;
            }
        }

        return parts.Count > 0 ? parts : null;
    }

    private static ScimException Mistyped(AttributeDefinition attribute, string expected, JsonElement json) =>
        ScimException.InvalidValue($"\"{attribute.Name}\" must be {expected}, not {Quote.Shorten(json.GetRawText())}.");
}
