using Relate.Model;
using Relate.Storage;

namespace Relate.Engine;

/// <summary>Finds the stored refs and links that name no record.</summary>
internal static class DanglingRefs
{
    /// <summary>The ref, if any, whose targets are checked while this index is built.</summary>
    public static IEnumerable<Field> EnforcedBy(StoredIndex index) =>
        index.Definition.Enforces is null ? [] : [index.Columns[0].Field];

    /// <summary>The refs and links of an object that must all name a record.</summary>
    public static IEnumerable<Field> EnforcedIn(StoredObject stored) =>
        stored.Indexes.Where(index => index.IsReady).SelectMany(EnforcedBy)
            .Concat(stored.Schema.Attributes.Where(attribute => attribute.Type == LinkType.Cascading));

    /// <returns>What is wrong.</returns>
    public static async ValueTask<List<string>> FindAsync(
        TableView table, IEnumerable<Field> fields, IEnumerable<StoredRecord> records)
    {
        var faults = await fields.SelectMany(_ => records, (field, record) => (field, record)).ToList()
            .ReadEachAsync(pair => CheckAsync(table, pair.field, pair.record)).ConfigureAwait(false);
        return [.. faults.OfType<string>()];
    }

    private static async ValueTask<string?> CheckAsync(TableView table, Field field, StoredRecord record)
    {
        if (record[field] is not { Kind: ValueKind.Text } value)
        {
            return null;
        }

        var target = field.Reference?.KeyOf(value) ?? RecordKey.Parse(value);
        return await table.FindInStoredFamilyAsync(target).ConfigureAwait(false) is null
            ? $"The {field} of {record.Id} is {Quote.Text(target.Id)}, and there is no such {target.Object}."
            : null;
    }
}
