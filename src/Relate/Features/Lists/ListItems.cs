using Relate.Engine;
using Relate.Model;
using Relate.Storage;

namespace Relate.Lists;

/// <summary>The records of one list, as far as the caller may see them. A query narrows the list, and never widens it.</summary>
internal sealed class ListItems
{
    private readonly UnitOfWork work;
    private readonly SavedList list;

    private ListItems(UnitOfWork work, SavedList list)
    {
        this.work = work;
        this.list = list;
        Schema = new ListStore(work).ObjectOf(list);
    }

    /// <summary>The object whose records the list holds.</summary>
    public ObjectSchema Schema { get; }

    public static async ValueTask<ListItems> OpenAsync(UnitOfWork work, string listId) =>
        new(work, await new ListStore(work).GetAsync(listId).ConfigureAwait(false));

    public static Filter FilterOf(SavedList list, ObjectSchema schema, UnitOfWork work) =>
        list.IsStatic
            ? Filter.All
            : work.FiltersOn(schema).Read(list.Record[SavedList.FilterField].ToElement(), "filter");

    /// <param name="query">Narrows and pages the records.</param>
    /// <param name="isOrderChosen">False for the list's own order, which for a static one is last added first.</param>
    public async ValueTask<RecordPage> PageAsync(Query query, bool isOrderChosen)
    {
        if (!list.IsStatic)
        {
            return await work.Reader.PageAsync(Narrow(query)).ConfigureAwait(false);
        }

        if (isOrderChosen)
        {
            return await work.Reader.PageAsync(Within(query)).ConfigureAwait(false);
        }

        var ofEntries = EntriesFor(work.Reader.RestrictInFamily(query, Operation.List));
        var entries = await work.SystemRecords.PageAsync(ofEntries).ConfigureAwait(false);
        var page = new PageBuilder(query);
        StoredRecord? last = null;
        foreach (var some in entries.Records.Chunk(Transaction.ReadWidth).TakeWhile(_ => !page.HasMore))
        {
            foreach (var (entry, record) in some.Zip(await some.ReadEachAsync(RecordOfAsync).ConfigureAwait(false)))
            {
                last = record is not null && page.TryAdd(record) ? entry : last;
            }
        }

        var next = page.HasMore ? Cursor.Write(work.Table, ofEntries, ofEntries.Order.PositionOf(last!)) : entries.NextCursor;
        return work.Reader.Show(Schema, new RecordPage(page.Records, next));
    }

    public async ValueTask<long> CountAsync(Query query)
    {
        if (!list.IsStatic)
        {
            return await work.Reader.CountAsync(Narrow(query)).ConfigureAwait(false);
        }

        var restricted = work.Reader.RestrictInFamily(query, Operation.Count);
        var filter = Filter.And(restricted.Filter, restricted.Reach);
        var entries = ListEntries.QueryFor(list.Id);
        if (filter == Filter.All)
        {
            return await work.SystemRecords.CountAsync(entries).ConfigureAwait(false);
        }

        var listed = await work.SystemRecords.MatchAsync(entries).Select(KeyOf).ToListAsync().ConfigureAwait(false);
        if (IsWorthScanning(restricted.RecordCount(work.Table), listed.Count)
            && await IdsOfAsync(restricted).ConfigureAwait(false) is { } ids)
        {
            return listed.Count(key => ids.Contains(key.Id));
        }

        var test = RelationBinder.TestFor(work.Table, restricted);
        return (await listed.ReadEachAsync(key => MatchesAsync(key, test)).ConfigureAwait(false)).Count(matches => matches);
    }

    /// <summary>The query on the object's own records, kept to those of the list.</summary>
    public Query Within(Query query) => list.IsStatic ? query with { Sieve = HasEntryAsync, SieveName = list.Id } : Narrow(query);

    private static RecordKey KeyOf(StoredRecord entry) => RecordKey.Parse(entry[ListEntries.RecordField]);

    private Query Narrow(Query query) => query.Where(FilterOf(list, Schema, work));

    /// <summary>Whether reading that many records in ranges costs less than reading the list's own one by one.</summary>
    private bool IsWorthScanning(long records, long listed) =>
        records > Transaction.ReadWidth
        && records <= Math.Min(listed * ListEntries.RowsWorthAGet, work.Limits.MaxScannedRows / 2);

    /// <returns>Null if that takes too many rows, as when the branches of an OR each read most of the records.</returns>
    private async ValueTask<HashSet<string>?> IdsOfAsync(Query query)
    {
        try
        {
            return await work.UncheckedRows.MatchAsync(query).Select(record => record.Id).ToHashSetAsync().ConfigureAwait(false);
        }
        catch (QueryTooExpensiveException)
        {
            return null;
        }
    }

    /// <param name="query">Already restricted to what the caller may reach.</param>
    private Query EntriesFor(Query query)
    {
        var (filter, test) = (Filter.And(query.Filter, query.Reach), RelationBinder.TestFor(work.Table, query));
        return ListEntries.QueryFor(list.Id).Paged(new Paging(query.Limit, query.Offset, query.Cursor)) with
        {
            Sieve = filter == Filter.All ? null : entry => MatchesAsync(KeyOf(entry), test),
            SieveName = query.Filter.ToString(),
            Search = query.Search,
        };
    }

    private async ValueTask<bool> MatchesAsync(RecordKey key, Func<StoredRecord, ValueTask<bool>> test)
    {
        var record = await work.UncheckedRows.FindAsync(key).ConfigureAwait(false);
        work.Transaction.CancellationToken.ThrowIfCancellationRequested();
        return record is not null && await test(record).ConfigureAwait(false);
    }

    private ValueTask<StoredRecord?> RecordOfAsync(StoredRecord entry) => work.UncheckedRows.FindAsync(KeyOf(entry));

    private async ValueTask<bool> HasEntryAsync(StoredRecord record) =>
        await work.SystemRecords.FindAsync(ListEntries.Schema, ListEntries.IdOf(list.Id, record.Id)).ConfigureAwait(false)
            is not null;
}
