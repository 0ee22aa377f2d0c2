using Relate.Engine;
using Relate.Model;

namespace Relate.Sync;

/// <summary>One kind of thing that the feed carries, as one caller sees it.</summary>
internal abstract class FeedSource(UnitOfWork work, ObjectSchema schema)
{
    public ObjectSchema Schema => schema;

    /// <summary>The <c>object</c> of its changes.</summary>
    public virtual string Name => schema.Name;

    /// <summary>Finds the current records that the caller sees.</summary>
    public virtual Query Current => new(schema, Filter.All)
    {
        Sieve = record => SeesAsync(record, work.Transaction.Start.Head.Sequence),
    };

    protected UnitOfWork Work => work;

    /// <summary>Whether the caller, with the access that they have now, sees the record as a commit left it.</summary>
    public abstract ValueTask<bool> SeesAsync(StoredRecord record, long sequence);

    public abstract byte[] Show(StoredRecord record);

    /// <summary>Finds this source's records that link to the given one, such as a deal's relationships.</summary>
    public virtual Filter Naming(RecordKey key) => Filter.None;
}
