using System.Text.Json;
using Relate.Model;
using Relate.Relationships;

namespace Relate.Expanding;

/// <summary>A related record, and the relationship that led to it if one did.</summary>
internal readonly record struct ExpandedItem(ShapedRecord Shaped, Relationship? Relationship = null)
{
    public long Bytes => Shaped.Record.Json.Length + Shaped.ExpandedBytes + (Relationship?.Record.Json.Length ?? 0);
}

/// <summary>What one relation of one record has led to.</summary>
internal sealed record Expansion(Relation Relation, IReadOnlyList<ExpandedItem> Items, bool IsTruncated);

/// <summary>A record with what has been expanded for it.</summary>
internal sealed class ShapedRecord(StoredRecord record, Projection projection)
{
    /// <summary>Lists the relations of a record that have more records than it shows.</summary>
    public const string TruncatedName = "_truncated";

    /// <summary>Holds, in a related record, the relationship that led to it.</summary>
    private const string RelationshipName = "_relationship";

    private readonly List<Expansion> expansions = [];

    public StoredRecord Record => record;

    public Projection Projection => projection;

    /// <summary>How many records each counted relation leads to, by its name.</summary>
    public OrderedDictionary<string, long> Counts => field ??= [];

    /// <summary>The size of the related records at every depth, each as often as it appears.</summary>
    public long ExpandedBytes { get; private set; }

    /// <summary>Adds an expansion, unless it is of a ref whose target is hidden or gone. That ref keeps its plain id.</summary>
    public void Add(Expansion expansion)
    {
        if (expansion.Relation.IsMany || expansion.Items.Count > 0)
        {
            expansions.Add(expansion);
            ExpandedBytes += expansion.Items.Sum(item => item.Bytes);
        }
    }

    public Expansion? Find(string relation) => expansions.Find(expansion => expansion.Relation.Name == relation);

    public byte[] ToJson() => JsonText.Write(new ExpandedItem(this), Write);

    private static void Write(Utf8JsonWriter writer, ExpandedItem item)
    {
        writer.WriteStartObject();
        item.Shaped.WriteProperties(writer);
        if (item.Relationship is { } relationship)
        {
            writer.WriteJson(RelationshipName, relationship.ToJson());
        }

        writer.WriteEndObject();
    }

    private static void Write(Utf8JsonWriter writer, Expansion expansion)
    {
        writer.WritePropertyName(expansion.Relation.Name);
        if (!expansion.Relation.IsMany)
        {
            Write(writer, expansion.Items[0]);
            return;
        }

        writer.WriteStartArray();
        foreach (var item in expansion.Items)
        {
            Write(writer, item);
        }

        writer.WriteEndArray();
    }

    private void WriteProperties(Utf8JsonWriter writer)
    {
        foreach (var property in record.ToElement().EnumerateObject())
        {
            if (projection.Keeps(property.Name) && Find(property.Name) is null)
            {
                property.WriteTo(writer);
            }
        }

        expansions.ForEach(expansion => Write(writer, expansion));
        if (expansions.FindAll(expansion => expansion.IsTruncated) is { Count: > 0 } truncated)
        {
            writer.WriteTexts(TruncatedName, truncated.Select(expansion => expansion.Relation.Name));
        }

        if (projection.Counted.Count > 0)
        {
            writer.WriteStartObject(Field.CountsName);
            foreach (var (relation, count) in Counts)
            {
                writer.WriteNumber(relation, count);
            }

            writer.WriteEndObject();
        }
    }
}
