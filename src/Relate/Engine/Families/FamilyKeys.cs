using Relate.Model;
using Relate.Storage;

namespace Relate.Engine;

/// <summary>
/// Keeps ids and inherited unique keys unique across a family. If person and company inherit a unique email, each has its own
/// unique rows. So writing a person also reads the company's row for that email, and conflicts with a write that makes it.
/// Relatives are those of the stored schema, which may have some that this instance does not know.
/// </summary>
internal static class FamilyKeys
{
    /// <summary>
    /// The ancestor that declares a unique key, and the matching index (twin) of each relative that inherits it.
    /// </summary>
    public static (ObjectSchema Origin, List<(ObjectSchema Schema, StoredIndex Index)> Twins) Sharing(
        CatalogView catalog, ObjectSchema stored, StoredIndex index)
    {
        var origin = stored.Lineage.Last(kin => TwinIn(kin) is not null);
        var twins =
            from member in origin.Members
            let twin = TwinIn(member)
            where member != stored && twin is not null
            select (member, twin);
        return (origin, [.. twins]);

        StoredIndex? TwinIn(ObjectSchema kin) =>
            catalog[kin].Indexes.FirstOrDefault(other => other.Definition.Equals(index.Definition));
    }

    /// <summary>A message for each of these records whose value in a unique index is also a relative's.</summary>
    public static async ValueTask<IEnumerable<string>> FindSharedKeysAsync(
        TableView table, string objectName, StoredIndex index, IReadOnlyList<StoredRecord> records)
    {
        if (!index.IsUnique || table.Catalog.Stored.Objects.GetValueOrDefault(objectName)?.Schema is not { IsInFamily: true } own)
        {
            return [];
        }

        var wanted = (
            from twin in Sharing(table.Catalog, own, index).Twins
            from record in records
            from key in twin.Index.KeysOf(record)
            select (twin.Schema, record.Id, Key: key)).ToList();
        var rows = await wanted.ReadEachAsync(row => table.Transaction.GetAsync(row.Key)).ConfigureAwait(false);
        return wanted.Zip(rows).Where(pair => pair.Second is not null).Select(pair =>
            $"{pair.First.Id} and the {pair.First.Schema} {StoredIndex.TargetOf(pair.Second!)} have the same "
            + $"{string.Join(" and ", index.Columns)}.");
    }

    /// <summary>Says which of these records of the object have the id of a relative.</summary>
    public static async ValueTask<IEnumerable<string>> FindSharedIdsAsync(
        TableView table, ObjectSchema schema, IReadOnlyList<StoredRecord> records)
    {
        if (!schema.IsInFamily)
        {
            return [];
        }

        var relatives = RelativesOf(schema);
        var twins = await records.ReadEachAsync(record => table.FindAmongAsync(relatives, record.Id)).ConfigureAwait(false);
        return twins.OfType<StoredRecord>().Select(twin => $"{twin.Id} is the id of a {twin.ObjectName} as well.");
    }

    /// <summary>The other objects of the family, whose records may not have the same id.</summary>
    public static List<ObjectSchema> RelativesOf(ObjectSchema schema) =>
        [.. schema.Root.Members.Where(member => member != schema)];
}
