using Relate.Engine;
using Relate.Lists;
using Relate.Model;

namespace Relate.Sync;

/// <summary>The lists of the objects that are in the feed.</summary>
internal sealed class ListSource(UnitOfWork work, AccessRules access, LinkEnds ends) : FeedSource(work, SavedList.Schema)
{
    public override ValueTask<bool> SeesAsync(StoredRecord record, long sequence)
    {
        var list = new SavedList(record);
        return new(ends.Carries(list.ObjectName) && new ListStore(Work).Sees(list, access));
    }

    public override byte[] Show(StoredRecord record) => new SavedList(record).ToJson();
}
