using System.Collections.Immutable;
using Relate.Model;

namespace Relate.Engine;

/// <summary>
/// The stored schema, which a workspace's data obeys. A write keeps the indexes and refs listed here, not those of its own
/// instance's schema, so old and new instances write the same rows during a deployment.
/// </summary>
/// <param name="Fingerprint">Identifies the schema that it was made from.</param>
/// <param name="Earlier">Its past fingerprints, by which an instance on an old schema knows not to adopt that again.</param>
/// <param name="NextIndexId">Index ids are never used again.</param>
/// <param name="Objects">Users' objects by name.</param>
/// <param name="Dropped">The key prefixes of indexes whose rows wait to be deleted.</param>
internal sealed record Catalog(
    string Fingerprint,
    ImmutableList<string> Earlier,
    int NextIndexId,
    ImmutableSortedDictionary<string, StoredObject> Objects,
    ImmutableList<string> Dropped)
{
    public static Catalog Empty { get; } =
        new("", [], 1, ImmutableSortedDictionary.Create<string, StoredObject>(StringComparer.Ordinal), []);

    public MigrationState Migrations { get; init; } = MigrationState.Empty;

    public IEnumerable<(ObjectSchema Schema, StoredIndex Index)> Building =>
        from stored in Objects.Values
        from index in stored.Indexes
        where !index.IsReady
        select (stored.Schema, index);

    public Catalog WithReady(string objectName, StoredIndex built)
    {
        var stored = Objects[objectName];
        var ready = new StoredIndex(objectName, built.Id, built.Definition, IndexState.Ready);
        var indexes = stored.Indexes.Select(index => index.Id == built.Id ? ready : index);
        return this with { Objects = Objects.SetItem(objectName, stored with { Indexes = [.. indexes] }) };
    }
}
