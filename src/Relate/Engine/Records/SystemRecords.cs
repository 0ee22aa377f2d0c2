using Relate.Model;

namespace Relate.Engine;

/// <summary>
/// The records that features keep for themselves, such as users, lists and relationships. They are indexed and transactional
/// like any others, but roles do not apply to them, so the feature decides who may see what. It refuses the objects of the
/// application's schema, and so cannot be used to pass by their access rules.
/// </summary>
internal readonly struct SystemRecords(UncheckedRows rows)
{
    public ValueTask<StoredRecord?> FindAsync(ObjectSchema schema, string id) => For(schema).FindAsync(schema, id);

    public ValueTask<RecordPage> PageAsync(Query query) => For(query.Schema).PageAsync(query);

    public ValueTask<long> CountAsync(Query query) => For(query.Schema).CountAsync(query);

    /// <summary>Every match, in no promised order, up to the scan limit.</summary>
    public IAsyncEnumerable<StoredRecord> MatchAsync(Query query) => For(query.Schema).MatchAsync(query);

    public IAsyncEnumerable<StoredRecord> MatchAsync(ObjectSchema schema, Filter filter) => MatchAsync(new Query(schema, filter));

    /// <summary>Starts a new record, under a generated id unless one is given.</summary>
    public RecordDraft New(ObjectSchema schema, string? id = null) => For(schema).New(schema, id);

    public ValueTask<StoredRecord> PutAsync(RecordDraft draft) => For(draft.Schema).PutAsync(draft);

    public ValueTask DeleteAsync(ObjectSchema schema, StoredRecord record) => For(schema).DeleteAsync(schema, record);

    private UncheckedRows For(ObjectSchema schema) => schema.IsSystem
        ? rows
        : throw new InvalidOperationException($"{schema} is an object of the application's, so its access rules apply.");
}
