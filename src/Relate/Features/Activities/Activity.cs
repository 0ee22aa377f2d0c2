using Relate.Engine;
using Relate.Model;

namespace Relate.Activities;

/// <summary>Something that happened to a record. It never changes, and it outlives the record.</summary>
internal readonly record struct Activity(StoredRecord Record)
{
    public static readonly Field SubjectField = new("record", TextType.Instance);
    public static readonly Field TypeField = new("type", TextType.Instance);
    public static readonly Field MetadataField = new("metadata", JsonType.Instance);
    public static readonly Field OccurredAtField = new("occurredAt", DateType.Instance);

    private static readonly IndexColumn LatestFirst = new(OccurredAtField, Descending: true);

    public static ObjectSchema Schema { get; } = new("_activity", [SubjectField, TypeField, MetadataField, OccurredAtField])
    {
        Indexes =
        [
            IndexDefinition.Sorted(LatestFirst),
            IndexDefinition.Sorted(new IndexColumn(SubjectField), LatestFirst),
            IndexDefinition.Sorted(new IndexColumn(TypeField), LatestFirst),
        ],
    };

    public static Ordering Order { get; } = new(LatestFirst);

    public RecordKey Subject => RecordKey.Parse(Record[SubjectField]);

    public byte[] ToJson() => JsonText.WriteObject(this, static (writer, activity) =>
    {
        writer.WriteString("id", activity.Record.Id);
        activity.Subject.WriteTo(writer, "record");
        activity.Record.WriteFields(writer, TypeField, MetadataField, OccurredAtField, Field.CreatedAt);
    });
}
