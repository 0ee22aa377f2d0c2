using Relate.Engine;
using Relate.Model;

namespace Relate.Sync;

/// <summary>The records of one of the schema's objects.</summary>
internal sealed class RecordSource(UnitOfWork work, ObjectSchema schema, Filter reach) : FeedSource(work, schema)
{
    public Filter Reach => reach;

    public override Query Current => new(Schema, Filter.All) { Reach = reach };

    public override ValueTask<bool> SeesAsync(StoredRecord record, long sequence) => new(reach.Matches(record));

    public override byte[] Show(StoredRecord record) => Work.Reader.Show(Schema, record).Json;
}
