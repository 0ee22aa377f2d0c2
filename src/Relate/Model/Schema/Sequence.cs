namespace Relate.Model;

/// <summary>
/// An attribute that the server numbers. The records that have the same value in <paramref name="Per"/> are a group, and each
/// group counts from 1. Those with no value there are a group too.
/// </summary>
/// <param name="Origin">The object that declares the attribute. Its descendants draw from the same numbers.</param>
/// <param name="Attribute">Holds the number.</param>
/// <param name="Per">Null if all the records are one group.</param>
internal sealed record Sequence(ObjectSchema Origin, Field Attribute, Field? Per)
{
    public static IReadOnlyList<Sequence> Of(ObjectSchema schema) =>
    [
        .. from attribute in schema.Attributes
           where attribute.Type is SequenceType
           let per = ((SequenceType)attribute.Type).Per
           let origin = schema.Lineage.Last(kin => kin.Declares(attribute.Name))
           select new Sequence(origin, attribute, per is null ? null : schema.FindAttribute(per)),
    ];

    /// <summary>Each sequence of a schema once, though descendants inherit it.</summary>
    public static IEnumerable<Sequence> DeclaredIn(IEnumerable<ObjectSchema> objects) =>
        objects.SelectMany(schema => schema.Sequences.Where(sequence => sequence.Origin == schema));

    /// <summary>Checks an object's sequences, and gives each the unique key by which a record is found from its number.</summary>
    public static IEnumerable<IndexDefinition> ReadKeys(InputNode definitions, List<Field> attributes)
    {
        foreach (var attribute in attributes.Where(attribute => attribute.Type is SequenceType))
        {
            var node = definitions[attribute.Name][SequenceType.Key][SequenceType.PerKey];
            var name = ((SequenceType)attribute.Type).Per;
            var per = attributes.Find(candidate => candidate.Name == name);
            if (name is null)
            {
                yield return IndexDefinition.Unique(attribute);
            }
            else if (per is null)
            {
                node.Fault(Quote.Unknown("attribute", name, attributes.Select(known => known.Name)));
            }
            else if (!per.Type.IsComparable || per.Type is SequenceType)
            {
                node.Fault($"\"{name}\" cannot group records. Name an attribute that holds one plain value, such as a ref.");
            }
            else
            {
                yield return IndexDefinition.Unique(per, attribute);
            }
        }
    }

    /// <summary>The group of a record that has this value in <see cref="Per"/>. Empty text counts as no value.</summary>
    public Value GroupOf(Value per) => per.IsBlank ? Value.Missing : Per!.Type.Comparable(per);

    public Value GroupOf(StoredRecord record) => Per is null ? Value.Missing : GroupOf(record[Per]);

    public Value GroupOf(RecordDraft draft) => Per is null ? Value.Missing : GroupOf(draft[Per]);

    /// <summary>Null if the record has none, as one that was stored before the attribute became a sequence may not.</summary>
    public long? NumberOf(StoredRecord? record) =>
        record?[Attribute] is { } value && Attribute.Type.Allows(value) ? value.Int64 : null;

    /// <summary>Whether two records with the same entry in the index would have the same number in the same group.</summary>
    public bool IsPartOf(IndexDefinition index) =>
        index.Columns.Any(column => column.Is(Attribute)) && (Per is null || index.Columns.Any(column => column.Is(Per)));

    public override string ToString() => $"{Origin}.{Attribute}";
}
