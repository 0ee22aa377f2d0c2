using System.Runtime.CompilerServices;
using Relate.Engine;
using Relate.Sdk;

namespace Relate;

/// <summary>A workspace's data. Code that takes this works on a database and inside a transaction alike.</summary>
public abstract class RelateContext
{
    private protected RelateContext(Session session) => Session = session;

    /// <summary>The name of the workspace that is read and written.</summary>
    public string WorkspaceName => Session.WorkspaceName;

    /// <summary>Typed edges between records.</summary>
    public RecordRelationships Relationships => new(this);

    /// <summary>What has happened to records.</summary>
    public RecordActivities Activities => new(this);

    /// <summary>Named sets of records.</summary>
    public RecordLists Lists => new(this);

    internal Session Session { get; }

    /// <summary>The records of the object that <typeparamref name="T"/> declares or is named after.</summary>
    /// <exception cref="InvalidSchemaException">The schema has no such object, or the class does not fit it.</exception>
    public RecordSet<T> Set<T>()
        where T : RelateRecord => new(this, RecordMap<T>.For(Session.Engine.Schema));

    /// <summary>The records of an object, without a class.</summary>
    public RecordSet<JsonRecord> Set(string objectName) =>
        new(this, RecordMap<JsonRecord>.For(Session.Engine.Schema, objectName));

    /// <summary>Makes all the writes that <paramref name="build"/> queues, or none. Refs are checked at the end.</summary>
    /// <returns>For each write its record, or null for a delete.</returns>
    public async Task<IReadOnlyList<RelateRecord?>> BatchAsync(
        Action<RecordBatch> build, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(build);
        if (build.Method.IsDefined(typeof(AsyncStateMachineAttribute), inherit: false))
        {
            throw new ArgumentException("A batch cannot await. To read and write, use TransactAsync.", nameof(build));
        }

        var batch = RecordBatch.Build(Session.Engine, build);
        return await WriteAsync(batch.RunAsync, cancellationToken).ConfigureAwait(false);
    }

    internal abstract Task<T> ReadAsync<T>(Func<UnitOfWork, ValueTask<T>> read, CancellationToken cancellationToken);

    /// <summary>Runs a write that happens whole or not at all.</summary>
    internal abstract Task<T> WriteAsync<T>(Func<UnitOfWork, ValueTask<T>> write, CancellationToken cancellationToken);

    internal Task WriteAsync(Func<UnitOfWork, ValueTask> write, CancellationToken cancellationToken) =>
        WriteAsync(work => write(work).ThenTrue(), cancellationToken);
}
