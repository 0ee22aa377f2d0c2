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
        var refs =
            from field in fields
            from record in records
            from value in record.ItemsOf(field)
            where value.Kind == ValueKind.Text
            select (Field: field, Holder: record.Id, Target: field.Reference?.KeyOf(value) ?? RecordKey.Parse(value));
        var faults = await refs.ToList()
            .ReadEachAsync(held => CheckAsync(table, held.Field, held.Holder, held.Target)).ConfigureAwait(false);
        return [.. faults.OfType<string>()];
    }

    private static async ValueTask<string?> CheckAsync(TableView table, Field field, string holder, RecordKey target) =>
        await table.FindInStoredFamilyAsync(target).ConfigureAwait(false) is null
            ? $"The {field} of {holder} {(field.IsMany ? "has" : "is")} {Quote.Text(target.Id)}, "
                + $"and there is no such {target.Object}."
            : null;
}
