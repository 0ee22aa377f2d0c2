using Relate.Engine;
using Relate.Lists;
using Relate.Records;
using Relate.Storage;

namespace Relate.Sync;

/// <summary>The lists of the objects that are in the feed.</summary>
internal sealed class ListSource(UnitOfWork work, LinkEnds ends) : FeedSource(SavedList.Schema)
{
    public override ValueTask<bool> SeesAsync(StoredRecord record, LogEntry? commit)
    {
        var list = new SavedList(record);
        return new(ends.Carries(list.ObjectName) && new ListStore(work).Sees(list));
    }

    public override byte[] Show(StoredRecord record) => new SavedList(record).ToJson();
}
