using System.Text.Json;

namespace Relate.Model;

/// <summary>Names a record of any object.</summary>
internal readonly record struct RecordKey(string Object, string Id)
{
    /// <summary>Reads what <see cref="ToString"/> wrote.</summary>
    public static RecordKey Parse(Value link)
    {
        var slash = link.Text.IndexOf('/');
        return new RecordKey(link.Text[..slash], link.Text[(slash + 1)..]);
    }

    /// <summary>Reads <c>{"object", "id"}</c> from a request.</summary>
    public static RecordKey Read(InputNode node, RelateSchema schema)
    {
        if (!node.Required().HasOnly("object", "id"))
        {
            return new RecordKey("", "");
        }

        var key = new RecordKey(node["object"].RequiredText(), node["id"].RequiredText());
        if (key.Object.Length > 0 && schema.FindObject(key.Object) is null)
        {
            node.Fault(Quote.Unknown("object", key.Object, schema.Objects.Select(declared => declared.Name)));
        }

        return key;
    }

    public void WriteTo(Utf8JsonWriter writer, string name)
    {
        writer.WriteStartObject(name);
        writer.WriteString("object", Object);
        writer.WriteString("id", Id);
        writer.WriteEndObject();
    }

    /// <summary>
    /// The error for a <paramref name="field"/> that names this missing record, in batch operation <paramref name="index"/>.
    /// </summary>
    public RefNotFoundException NotFoundFor(string field, int? index = null) =>
        new($"{field}: there is no {Object} with the id {Quote.Text(Id)}.", field) { Index = index };

    public override string ToString() => $"{Object}/{Id}";
}
