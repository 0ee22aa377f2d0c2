using Relate.Engine;
using Relate.Model;
using Relate.Sdk;

namespace Relate;

/// <summary>Queues writes that happen together. A refusal has the position of its write in <c>Index</c>.</summary>
public sealed class RecordBatch
{
    private readonly RelateEngine engine;
    private readonly List<(PendingWrite Write, Func<StoredRecord, RelateRecord> Read)> queued = [];
    private bool isBuilt;

    private RecordBatch(RelateEngine engine) => this.engine = engine;

    /// <summary>Queues writes to the object of <typeparamref name="T"/>.</summary>
    public BatchSet<T> Set<T>()
        where T : RelateRecord => new(this, RecordMap<T>.For(engine.Schema));

    /// <summary>Queues writes to an object, without a class.</summary>
    public BatchSet<JsonRecord> Set(string objectName) => new(this, RecordMap<JsonRecord>.For(engine.Schema, objectName));

    internal static RecordBatch Build(RelateEngine engine, Action<RecordBatch> build)
    {
        var batch = new RecordBatch(engine);
        build(batch);
        batch.isBuilt = true;
        return batch;
    }

    internal string NextId(ObjectSchema schema) => engine.Ids.Next(schema, engine.Time.GetUtcNow());

    internal void Add(PendingWrite write, Func<StoredRecord, RelateRecord> read)
    {
        lock (queued)
        {
            queued.Add(isBuilt
                ? throw new InvalidOperationException("This batch has been sent. Queue writes only inside its function.")
                : (write, read));
        }
    }

    internal async ValueTask<IReadOnlyList<RelateRecord?>> RunAsync(UnitOfWork work)
    {
        var results = await Batch.RunAsync(work, queued.ConvertAll(entry => entry.Write(work.Limits))).ConfigureAwait(false);
        return [.. results.Zip(queued, (stored, entry) => stored is null ? null : entry.Read(stored))];
    }
}
