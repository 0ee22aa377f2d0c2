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
    /// <summary>Refuses an id that a relative has.</summary>
    public static async ValueTask RequireFreeIdAsync(UnitOfWork work, ObjectSchema stored, string id)
    {
        var relatives = RelativesOf(stored);
        foreach (var relative in relatives)
        {
            await work.Refs.ForgetAsync(new RecordKey(relative.Name, id)).ConfigureAwait(false);
        }

        if (await work.UncheckedRows.FindAmongAsync(relatives, id).ConfigureAwait(false) is not null)
        {
            throw new DuplicateRecordException(
                $"There is already a {stored.Root} with the id {Quote.Text(id)}.", Field.Id.Name);
        }
    }

    /// <summary>
    /// The ancestor that declares a unique key, and the matching index (twin) of each relative that inherits it.
    /// </summary>
    public static (ObjectSchema Origin, List<(ObjectSchema Schema, StoredIndex Index)> Twins) Sharing(
        UnitOfWork work, ObjectSchema stored, StoredIndex index)
    {
        var origin = stored.Lineage.Last(kin => TwinIn(kin) is not null);
        var twins =
            from member in origin.Members
            let twin = TwinIn(member)
            where member != stored && twin is not null
            select (member, twin);
        return (origin, [.. twins]);

        StoredIndex? TwinIn(ObjectSchema kin) =>
            work.Catalog[kin].Indexes.FirstOrDefault(other => other.Definition.Equals(index.Definition));
    }

    /// <summary>A message for each of these records whose value in a unique index is also a relative's.</summary>
    public static async ValueTask<IEnumerable<string>> FindSharedKeysAsync(
        UnitOfWork work, string objectName, StoredIndex index, IReadOnlyList<StoredRecord> records)
    {
        if (!index.IsUnique || work.Catalog.Stored.Objects.GetValueOrDefault(objectName)?.Schema is not { IsInFamily: true } own)
        {
            return [];
        }

        var claims = (
            from twin in Sharing(work, own, index).Twins
            from record in records
            from key in twin.Index.KeysOf(record)
            select (twin.Schema, record.Id, Key: key)).ToList();
        var rows = await claims.ReadEachAsync(claim => work.Transaction.GetAsync(claim.Key)).ConfigureAwait(false);
        return claims.Zip(rows).Where(pair => pair.Second is not null).Select(pair =>
            $"{pair.First.Id} and the {pair.First.Schema} {StoredIndex.TargetOf(pair.Second!)} have the same "
            + $"{string.Join(" and ", index.Columns)}.");
    }

    /// <summary>Says which of these records of the object have the id of a relative.</summary>
    public static async ValueTask<IEnumerable<string>> FindSharedIdsAsync(
        UnitOfWork work, ObjectSchema schema, IReadOnlyList<StoredRecord> records)
    {
        if (!schema.IsInFamily)
        {
            return [];
        }

        var relatives = RelativesOf(schema);
        var twins = await records.ReadEachAsync(record => work.UncheckedRows.FindAmongAsync(relatives, record.Id)).ConfigureAwait(false);
        return twins.OfType<StoredRecord>().Select(twin => $"{twin.Id} is the id of a {twin.ObjectName} as well.");
    }

    private static List<ObjectSchema> RelativesOf(ObjectSchema schema) =>
        [.. schema.Root.Members.Where(member => member != schema)];
}
