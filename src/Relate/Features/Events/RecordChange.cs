using Relate.Model;
using Relate.Storage;

namespace Relate.Events;

internal enum ChangeKind
{
    Created,
    Updated,
    Deleted,
}

/// <summary>A transaction's net change to one of the application's records: a create and an update are one create.</summary>
internal sealed record RecordChange(string Object, StoredRecord? Before, StoredRecord? After)
{
    public ChangeKind Kind => Before is null ? ChangeKind.Created : After is null ? ChangeKind.Deleted : ChangeKind.Updated;

    /// <summary>The record as it is, or as it last was.</summary>
    public StoredRecord Record => (After ?? Before)!;

    /// <summary>Such as <c>deal.created</c>.</summary>
    public string Type => TypeOf(Object, Kind);

    public static string TypeOf(string objectName, ChangeKind kind) => $"{objectName}.{kind.ToString().ToLowerInvariant()}";

    public static IEnumerable<RecordChange> Among(IEnumerable<RowChange> rows) =>
        from row in rows
        let name = RowKeys.ObjectOf(row.Key)
        where name is not (null or ['_', ..])
        select new RecordChange(name, RecordOf(row.Before, name), RecordOf(row.After, name));

    /// <summary>An object with the new value of each attribute that differs, and null for one that was cleared.</summary>
    public byte[] Changes() => Difference(After);

    /// <summary>The same attributes, with the values that they had.</summary>
    public byte[] Previous() => Difference(Before);

    private static StoredRecord? RecordOf(byte[]? json, string objectName) =>
        json is null ? null : new StoredRecord(json, objectName);

    private static OrderedDictionary<string, string> AttributesOf(StoredRecord? record) => record is null
        ? []
        : new(from property in record.ToElement().EnumerateObject()
              where !Field.IsBuiltInName(property.Name)
              select KeyValuePair.Create(property.Name, property.Value.GetRawText()));

    private byte[] Difference(StoredRecord? side) => JsonText.WriteObject(writer =>
    {
        var (before, after) = (AttributesOf(Before), AttributesOf(After));
        var values = side == After ? after : before;
        foreach (var name in after.Keys.Union(before.Keys))
        {
            if (before.GetValueOrDefault(name) != after.GetValueOrDefault(name))
            {
                writer.WritePropertyName(name);
                writer.WriteRawValue(values.GetValueOrDefault(name, "null"), skipInputValidation: true);
            }
        }
    });
}
