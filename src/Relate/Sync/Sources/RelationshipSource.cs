using Relate.Queries;
using Relate.Records;
using Relate.Relationships;
using Relate.Storage;

namespace Relate.Sync;

/// <summary>The relationships whose ends are both in the feed.</summary>
internal sealed class RelationshipSource(LinkEnds ends) : FeedSource(Relationship.Schema)
{
    public override async ValueTask<bool> SeesAsync(StoredRecord record, LogEntry? commit) =>
        await ends.SeesAsync(new Relationship(record).From, commit).ConfigureAwait(false)
        && await ends.SeesAsync(new Relationship(record).To, commit).ConfigureAwait(false);

    public override byte[] Show(StoredRecord record) => new Relationship(record).ToJson();

    public override Filter Naming(RecordKey key) =>
        Filter.Or(Filter.Equal(Relationship.FromField, key.ToString()), Filter.Equal(Relationship.ToField, key.ToString()));
}
