using Relate.Model;
using Relate.Storage;

namespace Relate.Engine;

/// <summary>
/// Reads and writes any record with no validation and no access check: what it returns may be hidden from the caller. The
/// architecture tests list the classes that may use it. For a caller's records use <see cref="RecordReader"/> and
/// <see cref="RecordWriter"/>, and for a feature's own use <see cref="SystemRecords"/>.
/// </summary>
/// <remarks>Every change of a record ends here, which is what keeps its index rows and refs in step with it.</remarks>
internal readonly struct UncheckedRows(UnitOfWork work, RecordIds ids)
{
    public ValueTask<StoredRecord?> FindAsync(ObjectSchema schema, string id) => FindAsync(new RecordKey(schema.Name, id));

    public ValueTask<StoredRecord?> FindAsync(RecordKey key) => work.Table.FindAsync(key);

    /// <inheritdoc cref="TableView.FindInFamilyAsync"/>
    public ValueTask<StoredRecord?> FindInFamilyAsync(ObjectSchema schema, string id) => work.Table.FindInFamilyAsync(schema, id);

    public ValueTask<RecordPage> PageAsync(Query query) => PageReader.ReadAsync(work.Table, query);

    public ValueTask<long> CountAsync(Query query) => Matches.CountAsync(work.Table, query);

    /// <summary>Every match, in no promised order, up to the scan limit.</summary>
    public IAsyncEnumerable<StoredRecord> MatchAsync(Query query) => Matches.ReadAsync(work.Table, query);

    public IAsyncEnumerable<StoredRecord> MatchAsync(ObjectSchema schema, Filter filter) => MatchAsync(new Query(schema, filter));

    /// <summary>Every record of one object in the order of their ids, with no scan limit and no use of an index.</summary>
    public IAsyncEnumerable<StoredRecord> ScanAsync(string objectName) =>
        work.Transaction.ScanAllAsync(KeyRange.StartingWith(RowKeys.Records(objectName)))
            .Select(row => new StoredRecord(row.Value));

    /// <summary>Starts a new record, under a generated id unless one is given.</summary>
    public RecordDraft New(ObjectSchema schema, string? id = null) =>
        new(schema, id ?? ids.Next(schema, work.Now), isIdFresh: id is null && ids.AreFresh(schema));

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
            throw IdTaken(schema, id);
        }

        if (work.Stored(schema).Schema is { IsInFamily: true } stored)
        {
            var relatives = FamilyKeys.RelativesOf(stored);
            foreach (var relative in relatives)
            {
                await work.Refs.ForgetAsync(new RecordKey(relative.Name, id)).ConfigureAwait(false);
            }

            if (await work.Table.FindAmongAsync(relatives, id).ConfigureAwait(false) is not null)
            {
                throw IdTaken(stored.Root, id);
            }
        }
    }

    private static DuplicateRecordException IdTaken(ObjectSchema schema, string id) =>
        new($"There is already a {schema} with the id {Quote.Text(id)}.", Field.Id.Name);

    private async ValueTask WriteAsync(ObjectSchema schema, string id, StoredRecord? before, StoredRecord? after)
    {
        var stored = work.Stored(schema);
        var derived = after is null || stored.Schema.Sequences.Count == 0
            ? IndexRows.WriteAsync(work.Table, stored, before, after)
            : Numbering.WriteWithIndexesAsync(work.Table, stored, before, after);
        await derived.ConfigureAwait(false);
        work.Transaction.Write(RowKeys.Record(schema.Name, id), before?.Json, after?.Json);
        if (!schema.IsBookkeeping)
        {
            work.Limits.CheckTransaction(work.Transaction.Writes.Records, work.Transaction.Writes.Bytes);
        }
    }
}
