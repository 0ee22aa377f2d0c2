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

    /// <summary>Starts a change to the record with this id, or a new record if there is none.</summary>
    public async ValueTask<RecordDraft> FindOrNewAsync(ObjectSchema schema, string id) =>
        await FindAsync(schema, id).ConfigureAwait(false) is { } record ? new RecordDraft(schema, record) : New(schema, id);

    public ValueTask<StoredRecord> PutAsync(RecordDraft draft) => For(draft.Schema).PutAsync(draft);

    public ValueTask DeleteAsync(ObjectSchema schema, StoredRecord record) => For(schema).DeleteAsync(schema, record);

    /// <summary>Deletes one page of the matches.</summary>
    /// <returns>True if there are more.</returns>
    public async ValueTask<bool> DeletePageAsync(Query query)
    {
        var page = await PageAsync(query).ConfigureAwait(false);
        foreach (var record in page.Records)
        {
            await DeleteAsync(query.Schema, record).ConfigureAwait(false);
        }

        return page.NextCursor is not null;
    }

    private UncheckedRows For(ObjectSchema schema) => schema.IsSystem
        ? rows
        : throw new InvalidOperationException($"{schema} is an object of the application's, so its access rules apply.");
}
