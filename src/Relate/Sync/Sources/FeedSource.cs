using Relate.Queries;
using Relate.Records;
using Relate.Schema;
using Relate.Storage;

namespace Relate.Sync;

/// <summary>One kind of thing that the feed carries, as one caller sees it.</summary>
internal abstract class FeedSource(ObjectSchema schema)
{
    public ObjectSchema Schema => schema;

    /// <summary>The <c>object</c> of its changes.</summary>
    public virtual string Name => schema.Name;

    /// <summary>Finds the current records that the caller sees.</summary>
    public virtual Query Current => new(schema, Filter.All) { Sieve = record => SeesAsync(record, commit: null) };

    /// <param name="record">A current record, or one from the log.</param>
    /// <param name="commit">The commit that changed it, which knows what was deleted along with it.</param>
    public abstract ValueTask<bool> SeesAsync(StoredRecord record, LogEntry? commit);

    public abstract byte[] Show(StoredRecord record);

    /// <summary>Which of its records come into view along with the given one.</summary>
    public virtual Filter Naming(RecordKey key) => Filter.None;
}
