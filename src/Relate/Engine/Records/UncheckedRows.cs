using Relate.Model;
using Relate.Storage;

namespace Relate.Engine;

/// <summary>
/// Reads and writes any record with no validation and no access check: what it returns may be hidden from the caller. The
/// architecture tests list the classes that may use it. For a caller's records use <see cref="RecordReader"/> and
/// <see cref="RecordWriter"/>, and for a feature's own use <see cref="SystemRecords"/>.
/// </summary>
/// <remarks>Every change of a record ends here, which is what keeps its index rows and refs in step with it.</remarks>
internal readonly struct UncheckedRows(UnitOfWork work)
{
    public async ValueTask<StoredRecord?> FindAsync(ObjectSchema schema, string id) =>
        await FindAsync(new RecordKey(schema.Name, id)).ConfigureAwait(false);

    public async ValueTask<StoredRecord?> FindAsync(RecordKey key) =>
        RecordIds.FitsKey(key.Id)
        && await work.Transaction.GetAsync(RowKeys.Record(key.Object, key.Id)).ConfigureAwait(false) is { } json
            ? new StoredRecord(json, key.Object)
            : null;

    /// <summary>The record with this id, be it the object's own or a descendant's. An id is unique across a family.</summary>
    public ValueTask<StoredRecord?> FindInFamilyAsync(ObjectSchema schema, string id) =>
        schema.HasChildren ? FindAmongAsync(schema.Members, id) : FindAsync(new RecordKey(schema.Name, id));

    /// <summary>
    /// Finds a record in the family that the stored schema gives, which may have members unknown to this instance.
    /// </summary>
    public ValueTask<StoredRecord?> FindInStoredFamilyAsync(RecordKey key) =>
        work.Catalog.Stored.Objects.GetValueOrDefault(key.Object) is { Schema: var schema }
            ? FindInFamilyAsync(schema, key.Id)
            : FindAsync(key);

    public async ValueTask<StoredRecord?> FindAmongAsync(IReadOnlyList<ObjectSchema> members, string id)
    {
        var rows = this;
        var found = await members.ReadEachAsync(member => rows.FindAsync(member, id)).ConfigureAwait(false);
        return Array.Find(found, record => record is not null);
    }

    public ValueTask<RecordPage> PageAsync(Query query) => PageReader.ReadAsync(work, query);

    public ValueTask<long> CountAsync(Query query) => Matches.CountAsync(work, query);

    /// <summary>Every match, in no promised order, up to the scan limit.</summary>
    public IAsyncEnumerable<StoredRecord> MatchAsync(Query query) => Matches.ReadAsync(work, query);

    public IAsyncEnumerable<StoredRecord> MatchAsync(ObjectSchema schema, Filter filter) => MatchAsync(new Query(schema, filter));

    /// <summary>Starts a new record, under a generated id unless one is given.</summary>
    public RecordDraft New(ObjectSchema schema, string? id = null)
    {
        var ids = work.Session.Engine.Ids;
        return new(schema, id ?? ids.Next(schema, work.Now), isIdFresh: id is null && ids.AreFresh(schema));
    }

    public ValueTask<StoredRecord> PutAsync(RecordDraft draft) => PutAsync(draft, draft.ToRecord(work.Now));

    /// <summary>Stores <paramref name="record"/>, which was made from <paramref name="draft"/>.</summary>
    /// <exception cref="DuplicateRecordException">Another record has its id or one of its unique values.</exception>
    public async ValueTask<StoredRecord> PutAsync(RecordDraft draft, StoredRecord record)
    {
        if (record == draft.Before)
        {
            return record;
        }

        var schema = draft.Schema;
        if (!schema.IsBookkeeping && record.Json.Length > work.Limits.MaxRecordBytes)
        {
            throw new LimitExceededException(
                nameof(RelateLimits.MaxRecordBytes),
                $"The record is {record.Json.Length} bytes, and at most {work.Limits.MaxRecordBytes} are allowed");
        }

        if (draft is { Before: null, IsIdFresh: false })
        {
            await RequireFreeIdAsync(schema, draft.Id).ConfigureAwait(false);
        }

        await WriteAsync(schema, draft.Id, draft.Before, record).ConfigureAwait(false);
        work.Refs.NoteWritten(draft);
        return record;
    }

    /// <summary>Deletes a record as this transaction last saw it. What refers to it follows when the work is settled.</summary>
    public async ValueTask DeleteAsync(ObjectSchema schema, StoredRecord record)
    {
        await WriteAsync(schema, record.Id, record, null).ConfigureAwait(false);
        work.Refs.NoteDeleted(schema, record.Id);
    }

    private async ValueTask RequireFreeIdAsync(ObjectSchema schema, string id)
    {
        // What referred to an earlier record of this id must not be taken to refer to the new one.
        await work.Refs.ForgetAsync(new RecordKey(schema.Name, id)).ConfigureAwait(false);
        if (await FindAsync(schema, id).ConfigureAwait(false) is not null)
        {
            throw new DuplicateRecordException($"There is already a {schema.Name} with the id {Quote.Text(id)}.", Field.Id.Name);
        }

        if (work.Stored(schema).Schema is { IsInFamily: true } stored)
        {
            await FamilyKeys.RequireFreeIdAsync(work, stored, id).ConfigureAwait(false);
        }
    }

    private async ValueTask WriteAsync(ObjectSchema schema, string id, StoredRecord? before, StoredRecord? after)
    {
        var stored = work.Stored(schema);
        await IndexRows.WriteAsync(work, stored, before, after).ConfigureAwait(false);
        work.Transaction.Write(RowKeys.Record(schema.Name, id), before?.Json, after?.Json);
        if (!schema.IsBookkeeping)
        {
            work.Limits.CheckTransaction(work.Transaction.Writes.Records, work.Transaction.Writes.Bytes);
        }
    }
}
