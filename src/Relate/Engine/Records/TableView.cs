using Relate.Model;
using Relate.Storage;

namespace Relate.Engine;

/// <summary>
/// A workspace's rows as one transaction sees them, with the stored schema that says how they are indexed. It is all that
/// queries and index writers get, so they cannot reach the session or the caller's access. It applies no access rule itself.
/// </summary>
internal sealed record TableView(
    string WorkspaceName,
    Transaction Transaction,
    CatalogView Catalog,
    IReadOnlyDictionary<string, StoredObject> SystemObjects,
    RelateLimits Limits)
{
    /// <summary>True to plan as if every object were large, for a caller who may not learn how many records there are.</summary>
    public bool HidesCounts { get; init; }

    /// <summary>How an object is indexed in this workspace.</summary>
    public StoredObject Stored(ObjectSchema schema) => schema.IsSystem ? SystemObjects[schema.Name] : Catalog[schema];

    /// <summary>How many records an object had when the transaction began. Asking does not make it depend on them.</summary>
    public long CountAtStart(string objectName) =>
        HidesCounts ? int.MaxValue : Transaction.Start.Head.Counts.GetValueOrDefault(objectName);

    public async ValueTask<StoredRecord?> FindAsync(RecordKey key) =>
        RecordIds.FitsKey(key.Id)
        && await Transaction.GetAsync(RowKeys.Record(key.Object, key.Id)).ConfigureAwait(false) is { } json
            ? new StoredRecord(json, key.Object)
            : null;

    /// <summary>The record with this id, be it the object's own or a descendant's. An id is unique across a family.</summary>
    public ValueTask<StoredRecord?> FindInFamilyAsync(ObjectSchema schema, string id) =>
        schema.HasChildren ? FindAmongAsync(schema.Members, id) : FindAsync(new RecordKey(schema.Name, id));

    /// <summary>Finds a record in the stored schema's family, which may have members that this instance does not know.</summary>
    public ValueTask<StoredRecord?> FindInStoredFamilyAsync(RecordKey key) =>
        Catalog.Stored.Objects.GetValueOrDefault(key.Object) is { Schema: var schema }
            ? FindInFamilyAsync(schema, key.Id)
            : FindAsync(key);

    public async ValueTask<StoredRecord?> FindAmongAsync(IReadOnlyList<ObjectSchema> members, string id)
    {
        var found = await members.ReadEachAsync(member => FindAsync(new RecordKey(member.Name, id))).ConfigureAwait(false);
        return Array.Find(found, record => record is not null);
    }
}
