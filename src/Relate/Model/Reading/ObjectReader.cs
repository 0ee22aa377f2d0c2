using System.Text.Json;

namespace Relate.Model;

/// <summary>Reads one entry of <c>objects</c>.</summary>
internal static class ObjectReader
{
    public static ObjectSchema Read(string name, InputNode node, IReadOnlyList<string> objectNames)
    {
        if (!node.HasOnly("attributes", "plural", "idPrefix", "uniqueBy", "unique", "ownedBy", "indexes", "extends"))
        {
            return new ObjectSchema(name, []);
        }

        var attributes = node["attributes"].Required().Entries()
            .Where(entry => SchemaNames.CheckAttribute(entry.Node, entry.Key))
            .Select(entry => AttributeReader.Read(entry.Key, entry.Node, objectNames))
            .ToList();
        var uniqueBy = ReadUniqueBy(node["uniqueBy"], attributes);

        var refs = attributes.FindAll(field => field.Reference is not null);
        List<IndexDefinition> indexes = [.. refs.Select(IndexDefinition.ForRef)];
        indexes.AddRange(refs.Where(field => field.Reference!.IsOneToOne).Select(field => IndexDefinition.Unique(field)));
        indexes.AddRange(attributes.Where(field => field.NamesBlobs).Select(IndexDefinition.ForBlob));
        indexes.AddRange(attributes.Where(field => field.NamesUsers).Select(IndexDefinition.ForUser));
        if (uniqueBy is not null)
        {
            indexes.Add(IndexDefinition.Unique(uniqueBy));
        }

        var ownedBy = AccessReader.ReadOwner(node["ownedBy"], attributes);
        if (ownedBy is { Ref: null, NamesUsers: false })
        {
            indexes.Add(IndexDefinition.Sorted(new IndexColumn(ownedBy)));
        }

        indexes.AddRange(Sequence.ReadKeys(node["attributes"], attributes));
        indexes.AddRange(node["unique"].Items().Select(key => ReadUniqueKey(key, attributes)).OfType<IndexDefinition>());
        indexes.AddRange(node["indexes"].Items().Select(index => ReadIndex(index, attributes)).OfType<IndexDefinition>());

        return new ObjectSchema(name, attributes)
        {
            Plural = ReadName(node["plural"]) ?? name + "s",
            IdPrefix = ReadName(node["idPrefix"]),
            UniqueBy = uniqueBy,
            OwnedBy = ownedBy,
            Indexes = [.. IndexDefinition.CreationOrder.Union(indexes)],
        };
    }

    private static string? ReadName(InputNode node) => node.Text() is { } name && SchemaNames.Check(node, name) ? name : null;

    private static Field? ReadUniqueBy(InputNode node, List<Field> attributes)
    {
        var field = node.Text() is { } name ? FindComparable(node, name, attributes) : null;
        if (field is { IsMany: true })
        {
            node.Fault($"\"{field}\" holds many values, so it cannot be a unique key or a part of one.");
        }

        return field;
    }

    /// <summary>The name of one attribute, or an array of those that are unique together.</summary>
    private static IndexDefinition? ReadUniqueKey(InputNode node, List<Field> attributes)
    {
        var items = node.Json.ValueKind == JsonValueKind.Array ? node.Items() : [node];
        var fields = items.Select(item => ReadUniqueBy(item, attributes)).OfType<Field>().ToArray();
        if (items.Count is 0 or > IndexDefinition.MaxColumns || fields.Distinct().Count() < fields.Length)
        {
            node.Fault($"A unique key has 1 to {IndexDefinition.MaxColumns} different attributes.");
            return null;
        }

        return fields.Length == 0 ? null : IndexDefinition.Unique(fields);
    }

    private static IndexDefinition? ReadIndex(InputNode node, List<Field> attributes)
    {
        var items = node.Items();
        var columns = new List<IndexColumn>();
        foreach (var item in items)
        {
            if (item.Text() is not { } text)
            {
                continue;
            }

            var descending = text.StartsWith('-');
            var field = FindComparable(item, descending ? text[1..] : text, [.. attributes, Field.CreatedAt, Field.UpdatedAt]);
            if (field is not null && columns.Exists(column => column.Field == field))
            {
                item.Fault($"\"{field.Name}\" is already in this index.");
            }
            else if (field is { IsMany: true } && columns.Exists(column => column.Field.IsMany))
            {
                item.Fault("An index can hold only one attribute with many, since it has a row for each value.");
            }
            else if (field is not null)
            {
                columns.Add(new IndexColumn(field, descending));
            }
        }

        if (node.Json.ValueKind == JsonValueKind.Array && items.Count is 0 or > IndexDefinition.MaxColumns)
        {
            node.Fault($"An index has 1 to {IndexDefinition.MaxColumns} fields.");
        }

        return columns.Count is > 0 and <= IndexDefinition.MaxColumns ? IndexDefinition.Sorted([.. columns]) : null;
    }

    private static Field? FindComparable(InputNode node, string name, List<Field> fields)
    {
        var field = fields.Find(candidate => candidate.Name == name);
        if (field is null)
        {
            node.Fault(Quote.Unknown("attribute", name, fields.Select(known => known.Name)));
        }
        else if (!field.Type.Item.IsComparable)
        {
            node.Fault($"\"{name}\" is {field.Type.Name}, which cannot be compared.");
        }

        return field;
    }
}
