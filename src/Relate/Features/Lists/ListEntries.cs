using System.Text.Json;
using Relate.Engine;
using Relate.Model;
using Relate.Storage;

namespace Relate.Lists;

/// <summary>The memberships of static lists. An entry's id joins its record's and its list's, so a record is in once.</summary>
internal readonly struct ListEntries(UnitOfWork work)
{
    public static readonly Field ListField = new("list", TextType.Instance);
    public static readonly Field RecordField = new("record", LinkType.Cascading);

    /// <summary>About how many rows can be read in a range for the price of one by its id.</summary>
    public const int RowsWorthAGet = 10;

    private const string IdsKey = "recordIds";

    public static ObjectSchema Schema { get; } = new("_entry", [ListField, RecordField])
    {
        Indexes = [IndexDefinition.Sparse(new IndexColumn(ListField))],
        LinkInId = RecordField,
    };

    public static string IdOf(string listId, string recordId) => $"{recordId}.{listId}";

    /// <summary>The entries of a list, last added first.</summary>
    public static Query QueryFor(string listId) => new(Schema, Filter.Equal(ListField, listId));

    /// <summary>Reads <c>{"recordIds": [...]}</c>.</summary>
    public static IReadOnlyList<string> ReadIds(JsonElement json) => InputNode.Read(json, node =>
    {
        node.HasOnly(IdsKey);
        var items = node[IdsKey].Required().Items();
        if (items.Exists(item => item.Json.ValueKind != JsonValueKind.String))
        {
            node[IdsKey].Fault("Each id must be text.");
            return [];
        }

        return items.ConvertAll(item => item.Json.GetString()!);
    });

    /// <summary>Adds all the records or none. One that is in the list already keeps its place.</summary>
    public async ValueTask AddAsync(string listId, IReadOnlyList<string> recordIds)
    {
        var (list, keys, entries) = await FindAsync(listId, recordIds).ConfigureAwait(false);
        var seen = await keys.ReadEachAsync(work.Reader.LocateAsync).ConfigureAwait(false);
        if (keys.Where((_, index) => seen[index] is null).Select(key => key.Id).ToList() is { Count: > 0 } unknown)
        {
            throw new RecordValidationException(
                IdsKey, $"These are not the ids of any {list.ObjectName}: {Quote.List(unknown)}.");
        }

        foreach (var key in seen.Where((_, index) => entries[index] is null).OfType<RecordKey>())
        {
            var draft = new RecordDraft(Schema, IdOf(list.Id, key.Id), isIdFresh: true);
            await work.SystemRecords.PutAsync(draft.With(ListField, list.Id).With(RecordField, key.ToString()))
                .ConfigureAwait(false);
        }
    }

    /// <summary>Ids that are not in the list, or that the caller may not see, are passed over.</summary>
    public async ValueTask RemoveAsync(string listId, IReadOnlyList<string> recordIds)
    {
        var (_, keys, entries) = await FindAsync(listId, recordIds).ConfigureAwait(false);
        var seen = work.Access.SeesEverything ? null : await keys.ReadEachAsync(work.Reader.SeesAsync).ConfigureAwait(false);
        foreach (var entry in entries.Where((_, index) => seen?[index] is not false).OfType<StoredRecord>())
        {
            await work.SystemRecords.DeleteAsync(Schema, entry).ConfigureAwait(false);
        }
    }

    private async ValueTask<(SavedList List, List<RecordKey> Keys, StoredRecord?[] Entries)> FindAsync(
        string listId, IReadOnlyList<string> recordIds)
    {
        var list = await new ListStore(work).ReachAsync(listId).ConfigureAwait(false);
        if (!list.IsStatic)
        {
            throw new OperationNotSupportedException("A dynamic list holds what its filter matches. Change the filter instead.");
        }

        var objectName = list.ObjectName;
        var keys = recordIds.Distinct().Select(id => new RecordKey(objectName, id)).ToList();
        work.Limits.CheckTransaction(keys.Count, bytes: 0);
        return (list, keys, await FindEntriesAsync(listId, keys.ConvertAll(key => IdOf(listId, key.Id))).ConfigureAwait(false));
    }

    /// <summary>
    /// The entry for each id, or null. For many ids and a short list, one scan is cheaper than a read for each.
    /// </summary>
    private async ValueTask<StoredRecord?[]> FindEntriesAsync(string listId, List<string> ids)
    {
        var rows = work.SystemRecords;
        var whole = QueryFor(listId) with { Limit = Math.Min(ids.Count * RowsWorthAGet, work.Limits.MaxScannedRows / 2) + 1 };
        if (ids.Count > Transaction.ReadWidth && await rows.PageAsync(whole).ConfigureAwait(false) is { NextCursor: null } page)
        {
            var present = page.Records.ToDictionary(entry => entry.Id);
            return [.. ids.Select(present.GetValueOrDefault)];
        }

        return await ids.ReadEachAsync(id => rows.FindAsync(Schema, id)).ConfigureAwait(false);
    }
}
