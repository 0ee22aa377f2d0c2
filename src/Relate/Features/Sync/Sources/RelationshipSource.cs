using Relate.Engine;
using Relate.Model;
using Relate.Relationships;

namespace Relate.Sync;

/// <summary>The relationships whose ends are both in the feed.</summary>
internal sealed class RelationshipSource(UnitOfWork work, LinkEnds ends) : FeedSource(work, Relationship.Schema)
{
    public override async ValueTask<bool> SeesAsync(StoredRecord record, long sequence) =>
        await ends.SeesAsync(new Relationship(record).From, sequence).ConfigureAwait(false)
        && await ends.SeesAsync(new Relationship(record).To, sequence).ConfigureAwait(false);

    public override byte[] Show(StoredRecord record) => new Relationship(record).ToJson();

    public override Filter Naming(RecordKey key) =>
        Filter.Or(Filter.Equal(Relationship.FromField, key.ToString()), Filter.Equal(Relationship.ToField, key.ToString()));
}
