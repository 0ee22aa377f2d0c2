using System.Text.Json;
using Relate.Model;

namespace Relate.Engine;

/// <summary>The JSON of the catalog row. Attributes are spelt as in relate.json.</summary>
internal static class CatalogFormat
{
    public static byte[] Write(Catalog catalog) => JsonText.Write(writer =>
    {
        writer.WriteStartObject();
        writer.WriteString("fingerprint", catalog.Fingerprint);
        writer.WriteTexts("earlier", catalog.Earlier);
        writer.WriteNumber("nextIndexId", catalog.NextIndexId);
        writer.WriteTexts("dropped", catalog.Dropped);
        catalog.Migrations.WriteTo(writer);
        writer.WriteStartObject("objects");
        foreach (var (name, stored) in catalog.Objects)
        {
            writer.WriteStartObject(name);
            SchemaShape.Write(writer, stored.Schema.Parent, stored.Schema.Attributes);
            WriteIndexes(writer, stored.Indexes);
            writer.WriteEndObject();
        }

        writer.WriteEndObject();
        writer.WriteEndObject();
    });

    public static Catalog Read(byte[] json)
    {
        var faults = new List<ValidationIssue>();
        var root = new InputNode(JsonText.Parse(json), "", faults);
        var entries = root["objects"].Entries();
        var names = entries.ConvertAll(entry => entry.Key);
        var catalog = new Catalog(
            root["fingerprint"].RequiredText(),
            [.. root["earlier"].Items().Select(item => item.RequiredText())],
            root["nextIndexId"].Json.GetInt32(),
            Catalog.Empty.Objects.AddRange(
                entries.Select(entry => KeyValuePair.Create(entry.Key, ReadObject(entry.Key, entry.Node, names)))),
            [.. root["dropped"].Items().Select(item => item.RequiredText())])
        {
            Migrations = MigrationState.Read(root),
        };
        new Inheritance(entries).Link([.. catalog.Objects.Values.Select(stored => stored.Schema)]);
        return faults.Count == 0
            ? catalog
            : throw new StoreFormatException(
                $"The stored schema has something that this version does not know, at {faults[0].Path}. Upgrade Relate.");
    }

    private static void WriteIndexes(Utf8JsonWriter writer, IReadOnlyList<StoredIndex> indexes)
    {
        writer.WriteStartObject("indexes");
        foreach (var index in indexes)
        {
            writer.WriteStartObject(index.Id);
            writer.WriteString("kind", index.Definition.Kind.Name);
            writer.WriteTexts("columns", index.Definition.Columns.Select(column => column.ToString()));
            if (index.Definition.Enforces is { } target)
            {
                writer.WriteString("enforces", target);
            }

            writer.WriteString("state", index.State.ToString());
            writer.WriteEndObject();
        }

        writer.WriteEndObject();
    }

    private static StoredObject ReadObject(string name, InputNode node, List<string> objectNames)
    {
        var attributes = node["attributes"].Entries()
            .ConvertAll(entry => AttributeReader.Read(entry.Key, entry.Node, objectNames));
        var schema = new ObjectSchema(name, attributes);
        return new StoredObject(schema, node["indexes"].Entries().ConvertAll(entry => ReadIndex(schema, entry.Key, entry.Node)));
    }

    private static StoredIndex ReadIndex(ObjectSchema schema, string id, InputNode node)
    {
        var columns = node["columns"].Items().Select(item => item.RequiredText())
            .Select(column => new IndexColumn(schema.RequireField(column.TrimStart('-')), Descending: column.StartsWith('-')));
        var kind = node["kind"].OneOf("kind", IndexKind.ByName.Keys) is { } name ? IndexKind.ByName[name] : SortedIndex.Instance;
        var definition = new IndexDefinition(kind, [.. columns], node["enforces"].Text());
        var state = node["state"].OneOf("state", Enum.GetNames<IndexState>());
        return new StoredIndex(schema.Name, id, definition, state is null ? default : Enum.Parse<IndexState>(state));
    }
}
