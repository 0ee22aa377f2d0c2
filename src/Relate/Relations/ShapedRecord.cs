using System.Text.Json;
using Relate.Json;
using Relate.Records;

namespace Relate.Relations;

/// <summary>The JSON of a related record, and of the relationship that led to it if one did.</summary>
internal readonly record struct ExpandedItem(byte[] Record, byte[]? Relationship);

/// <summary>A record with what has been expanded for it so far.</summary>
internal sealed class ShapedRecord(StoredRecord record, Projection projection)
{
    /// <summary>Lists the relations of a record that have more records than it shows.</summary>
    public const string TruncatedName = "_truncated";

    /// <summary>Holds, in a related record, the relationship that led to it.</summary>
    public const string RelationshipName = "_relationship";

    private readonly List<(Relation Relation, ExpandedItem[] Items)> expanded = [];
    private readonly List<string> truncated = [];

    public StoredRecord Record => record;

    public long ExpandedBytes { get; private set; }

    /// <summary>A ref that leads to nothing which the caller may see keeps its value.</summary>
    public void Add(Relation relation, ExpandedItem[] items, bool isTruncated)
    {
        if (relation.IsMany || items.Length > 0)
        {
            expanded.Add((relation, items));
            ExpandedBytes += items.Sum(item => (long)item.Record.Length + (item.Relationship?.Length ?? 0));
        }

        if (isTruncated)
        {
            truncated.Add(relation.Name);
        }
    }

    public byte[] ToJson() => JsonText.Write(this, static (writer, shaped) => shaped.Write(writer));

    private static void Write(Utf8JsonWriter writer, ExpandedItem item) => writer.WriteRawValue(
        item.Relationship is null
            ? item.Record
            : [.. item.Record.AsSpan(..^1), .. ",\"_relationship\":"u8, .. item.Relationship, (byte)'}'],
        skipInputValidation: true);

    private void Write(Utf8JsonWriter writer)
    {
        writer.WriteStartObject();
        foreach (var property in record.ToElement().EnumerateObject())
        {
            if (projection.Keeps(property.Name) && !expanded.Exists(entry => property.NameEquals(entry.Relation.Name)))
            {
                property.WriteTo(writer);
            }
        }

        foreach (var (relation, items) in expanded)
        {
            writer.WritePropertyName(relation.Name);
            if (relation.IsMany)
            {
                writer.WriteStartArray();
                Array.ForEach(items, item => Write(writer, item));
                writer.WriteEndArray();
            }
            else
            {
                Write(writer, items[0]);
            }
        }

        if (truncated.Count > 0)
        {
            writer.WriteTexts(TruncatedName, truncated);
        }

        writer.WriteEndObject();
    }
}
