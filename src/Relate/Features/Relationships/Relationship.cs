using System.Text.Json;
using Relate.Model;

namespace Relate.Relationships;

/// <summary>A typed edge from one record to another, with attributes of any shape.</summary>
internal readonly record struct Relationship(StoredRecord Record)
{
    public static Field FromField => Edges.From;

    public static Field ToField => Edges.To;

    public static Field TypeField => Edges.Type;

    public static Field AttributesField => Edges.Attributes;

    public static ObjectSchema Schema => Edges.Schema;

    /// <summary>The attributes stand beside these in a relationship's JSON, so they cannot have these names.</summary>
    public static IReadOnlyList<string> OwnNames { get; } = ["id", "from", "to", "type", "createdAt"];

    public RecordKey From => RecordKey.Parse(Record[FromField]);

    public RecordKey To => RecordKey.Parse(Record[ToField]);

    public string Type => Record[TypeField].Text;

    public JsonElement Attributes => Record[AttributesField].ToElement();

    public byte[] ToJson() => JsonText.WriteObject(this, static (writer, relationship) => relationship.WriteProperties(writer));

    private void WriteProperties(Utf8JsonWriter writer)
    {
        writer.WriteString("id", Record.Id);
        From.WriteTo(writer, "from");
        To.WriteTo(writer, "to");
        writer.WriteString("type", Type);
        writer.WriteString("createdAt", Record[Field.CreatedAt].ToString());
        foreach (var attribute in Attributes.EnumerateObject())
        {
            attribute.WriteTo(writer);
        }
    }
}
