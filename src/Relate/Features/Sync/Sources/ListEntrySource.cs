using Relate.Engine;
using Relate.Lists;
using Relate.Model;

namespace Relate.Sync;

/// <summary>The entries whose list and record are both in the feed.</summary>
internal sealed class ListEntrySource(UnitOfWork work, ListSource lists, LinkEnds ends) : FeedSource(work, ListEntries.Schema)
{
    public override string Name => "_listEntry";

    /// <remarks>Who sees a static list never changes. If it is gone, its own delete will take its entries along.</remarks>
    public override async ValueTask<bool> SeesAsync(StoredRecord record, long sequence) =>
        await Work.SystemRecords.FindAsync(SavedList.Schema, record[ListEntries.ListField].Text).ConfigureAwait(false) is { } list
        && await lists.SeesAsync(list, sequence).ConfigureAwait(false)
        && await ends.SeesAsync(RecordKey.Parse(record[ListEntries.RecordField]), sequence).ConfigureAwait(false);

    public override byte[] Show(StoredRecord record) => JsonText.WriteObject(record, static (writer, entry) =>
    {
        entry.WriteFields(writer, Field.Id, ListEntries.ListField, Field.CreatedAt);
        RecordKey.Parse(entry[ListEntries.RecordField]).WriteTo(writer, "record");
    });

    public override Filter Naming(RecordKey key) => Filter.Equal(ListEntries.RecordField, key.ToString());
}
