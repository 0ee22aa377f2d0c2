namespace Relate.Model;

/// <summary>Names records through a parent. Each is stored once, under its own object.</summary>
internal static class FamilyNames
{
    /// <summary>Matches the links to a record. They hold its own object, which may be any descendant of the key's.</summary>
    public static Filter LinksTo(this RelateSchema schema, RecordKey key, Field link) =>
        Filter.In(link, schema.OwnKeysOf(key).Select(own => (Value)own.ToString()));

    /// <summary>The keys that a record may be stored under.</summary>
    public static IEnumerable<RecordKey> OwnKeysOf(this RelateSchema schema, RecordKey key) =>
        schema.FindObject(key.Object)?.Members.Select(member => key with { Object = member.Name }) ?? [key];

    /// <summary>Whether the object is <paramref name="ancestor"/> or extends it.</summary>
    public static bool IsA(this RelateSchema schema, string objectName, string ancestor) =>
        schema.FindObject(objectName)?.Lineage.Any(kin => kin.Name == ancestor) is true;
}
