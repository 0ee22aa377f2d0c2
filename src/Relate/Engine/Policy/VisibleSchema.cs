using System.Text.Json;
using Relate.Model;

namespace Relate.Engine;

/// <summary>The objects and relationships of relate.json, less what a caller can neither read nor write.</summary>
internal sealed class VisibleSchema(RelateSchema schema, AccessPolicy policy)
{
    public IEnumerable<ObjectSchema> Objects => schema.Objects.Where(Shows);

    public IEnumerable<Field> AttributesOf(ObjectSchema described) => described.Attributes.Where(attribute =>
        policy.IsAdmin || !policy.Hidden(described).Contains(attribute.Name) || policy.MayWrite(described, attribute));

    /// <summary>Writes the two sections as properties.</summary>
    public void WriteSections(Utf8JsonWriter writer)
    {
        writer.WriteStartObject("objects");
        foreach (var described in Objects)
        {
            WriteObject(writer, described);
        }

        writer.WriteEndObject();
        if (schema.Relationships is { } types)
        {
            WriteSome(writer, "relationships", schema.Definition, name => Shows(types[name].From) && Shows(types[name].To));
        }
    }

    private static void WriteSome(Utf8JsonWriter writer, string key, JsonElement parent, Func<string, bool> keeps)
    {
        writer.WritePropertyName(key);
        writer.WriteObject(parent.GetProperty(key).EnumerateObject().Where(property => keeps(property.Name)));
    }

    private static bool Mentions(JsonElement json, Func<string, bool> isNamed) => json.ValueKind switch
    {
        JsonValueKind.String => isNamed(json.GetString()!.TrimStart('-')),
        JsonValueKind.Array => json.EnumerateArray().Any(item => Mentions(item, isNamed)),
        JsonValueKind.Object => json.EnumerateObject().Any(entry => isNamed(entry.Name) || Mentions(entry.Value, isNamed)),
        _ => false,
    };

    private bool Shows(string objectName) => schema.FindObject(objectName) is { } described ? Shows(described) : policy.IsAdmin;

    private bool Shows(ObjectSchema described) =>
        (policy.Reach(described, Operation.Get) ?? policy.Reach(described, Operation.Create)) is not null;

    /// <summary>Leaves out hidden attributes, and any whole key, such as <c>indexes</c>, that mentions one of them.</summary>
    private void WriteObject(Utf8JsonWriter writer, ObjectSchema described)
    {
        var omitted = described.Attributes.Except(AttributesOf(described)).Select(attribute => attribute.Name).ToHashSet();
        var definition = schema.Definition.Optional("objects").Optional(described.Name);
        writer.WriteStartObject(described.Name);
        foreach (var property in definition.EnumerateObject())
        {
            if (property.Name == "attributes")
            {
                WriteSome(writer, property.Name, definition, name => !omitted.Contains(name));
            }
            else if (property.Name is "plural" or "idPrefix" || !Mentions(property.Value, omitted.Contains))
            {
                property.WriteTo(writer);
            }
        }

        writer.WriteEndObject();
    }
}
