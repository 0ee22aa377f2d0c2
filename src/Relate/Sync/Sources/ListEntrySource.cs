using Relate.Json;
using Relate.Lists;
using Relate.Queries;
using Relate.Records;
using Relate.Schema;
using Relate.Storage;

namespace Relate.Sync;

/// <summary>The entries whose list and record are both in the feed.</summary>
internal sealed class ListEntrySource(ListSource lists, LinkEnds ends) : FeedSource(ListEntries.Schema)
{
    public override string Name => "_listEntry";

    public override async ValueTask<bool> SeesAsync(StoredRecord record, LogEntry? commit)
    {
        var listKey = new RecordKey(SavedList.Schema.Name, record[ListEntries.ListField].Text);
        return await ends.FindAsync(listKey, commit).ConfigureAwait(false) is { } list
            && await lists.SeesAsync(list, commit).ConfigureAwait(false)
            && await ends.SeesAsync(RecordKey.Parse(record[ListEntries.RecordField]), commit).ConfigureAwait(false);
    }

    public override byte[] Show(StoredRecord record) => JsonText.Write(record, static (writer, entry) =>
    {
        writer.WriteStartObject();
        entry.WriteFields(writer, Field.Id, ListEntries.ListField, Field.CreatedAt);
        RecordKey.Parse(entry[ListEntries.RecordField]).WriteTo(writer, "record");
        writer.WriteEndObject();
    });

    public override Filter Naming(RecordKey key) => Filter.Equal(ListEntries.RecordField, key.ToString());
}
