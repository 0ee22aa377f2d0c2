using Relate.Engine;
using Relate.Queries;
using Relate.Records;
using Relate.Schema;
using Relate.Storage;
using Relate.Values;

namespace Relate.Families;

/// <summary>
/// Finds records through a parent. Each is stored once, under its own object, and an id is unique across a family.
/// </summary>
internal static class FamilyRows
{
    /// <summary>The raw record with this id, be it the object's own or a descendant's.</summary>
    public static ValueTask<StoredRecord?> FindInFamilyAsync(this UnitOfWork work, ObjectSchema schema, string id) =>
        schema.HasChildren ? FindAmongAsync(work, schema.Members, id) : work.Rows.FindAsync(new RecordKey(schema.Name, id));

    /// <summary>The same by the stored schema, which may know of descendants that this instance does not.</summary>
    public static ValueTask<StoredRecord?> FindInStoredFamilyAsync(this UnitOfWork work, RecordKey key) =>
        work.Catalog.Stored.Objects.GetValueOrDefault(key.Object) is { Schema: var schema }
            ? work.FindInFamilyAsync(schema, key.Id)
            : work.Rows.FindAsync(key);

    /// <summary>Matches the links to a record. They hold its own object, which may be any descendant of the key's.</summary>
    public static Filter LinksTo(this RelateSchema schema, RecordKey key, Field link) =>
        Filter.In(link, schema.OwnKeysOf(key).Select(own => (Value)own.ToString()));

    /// <summary>The keys that a record may be stored under.</summary>
    public static IEnumerable<RecordKey> OwnKeysOf(this RelateSchema schema, RecordKey key) =>
        schema.FindObject(key.Object)?.Members.Select(member => key with { Object = member.Name }) ?? [key];

    /// <summary>Whether the object is <paramref name="ancestor"/> or extends it.</summary>
    public static bool IsA(this RelateSchema schema, string objectName, string ancestor) =>
        schema.FindObject(objectName)?.Lineage.Any(kin => kin.Name == ancestor) is true;

    public static async ValueTask<StoredRecord?> FindAmongAsync(
        this UnitOfWork work, IReadOnlyList<ObjectSchema> members, string id)
    {
        var found = await members.ReadEachAsync(member => work.Rows.FindAsync(member, id)).ConfigureAwait(false);
        return Array.Find(found, record => record is not null);
    }
}
