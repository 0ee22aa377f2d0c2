using Relate.Engine;
using Relate.Families;
using Relate.Indexes;
using Relate.Queries;
using Relate.Schema;
using Relate.Storage;

namespace Relate.Records;

/// <summary>
/// Records as rows. Every change of a record comes through here, which keeps its index rows, claims and refs with it.
/// Nothing is validated and nothing is hidden: that is for <see cref="RecordWriter"/> and <see cref="RecordReader"/>.
/// </summary>
internal readonly struct RecordRows(UnitOfWork work)
{
    public async ValueTask<StoredRecord?> FindAsync(ObjectSchema schema, string id) =>
        await FindAsync(new RecordKey(schema.Name, id)).ConfigureAwait(false);

    public async ValueTask<StoredRecord?> FindAsync(RecordKey key) =>
        RecordIds.FitsKey(key.Id)
        && await work.Transaction.GetAsync(RowKeys.Record(key.Object, key.Id)).ConfigureAwait(false) is { } json
            ? new StoredRecord(json, key.Object)
            : null;

    public ValueTask<RecordPage> PageAsync(Query query) => PageReader.ReadAsync(work, query);

    public ValueTask<long> CountAsync(Query query) => Matches.CountAsync(work, query);

    /// <summary>Every match, in no promised order, up to the scan limit.</summary>
    public IAsyncEnumerable<StoredRecord> MatchAsync(ObjectSchema schema, Filter filter) =>
        Matches.ReadAsync(work, new Query(schema, filter));

    /// <summary>Starts a new record, under a generated id unless one is given.</summary>
    public RecordDraft New(ObjectSchema schema, string? id = null) =>
        new(schema, id ?? work.Engine.Ids.Next(schema, work.Now), isIdFresh: id is null && work.Engine.Ids.AreFresh(schema));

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
            await ClaimIdAsync(schema, draft.Id).ConfigureAwait(false);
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

    private async ValueTask ClaimIdAsync(ObjectSchema schema, string id)
    {
        // What referred to an earlier record of this id must not be taken to refer to the new one.
        await work.Refs.ForgetAsync(new RecordKey(schema.Name, id)).ConfigureAwait(false);
        if (await FindAsync(schema, id).ConfigureAwait(false) is not null)
        {
            throw new DuplicateRecordException($"There is already a {schema.Name} with the id {Quote.Text(id)}.", Field.Id.Name);
        }

        if (work.Stored(schema).Schema is { IsInFamily: true } stored)
        {
            await FamilyKeys.ClaimIdAsync(work, stored, id).ConfigureAwait(false);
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
