using System.Collections.Immutable;
using Relate.Model;

namespace Relate.Engine;

/// <summary>
/// The schema that a workspace's data obeys. Writers follow it rather than their own, so instances of two versions agree
/// during a deployment.
/// </summary>
/// <param name="Fingerprint">Identifies the schema that it was made from.</param>
/// <param name="Earlier">The fingerprints that it had before, so that an old instance does not take the store back.</param>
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
