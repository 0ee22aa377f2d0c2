using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;
using Relate.Storage;

namespace Relate.Testing;

internal enum TableFault
{
    None,

    /// <summary>The call is not made, and the store is said to be busy.</summary>
    Throttled,

    /// <summary>The call is made, and its reply never comes.</summary>
    LostReply,

    /// <summary>The call is made twice, as by a client that lost the first reply, and the second reply is given.</summary>
    Resent,

    /// <summary>The instance dies before the call: this one and all later ones fail.</summary>
    DeathBefore,

    /// <summary>The instance dies once the call has been made.</summary>
    DeathAfter,
}

/// <summary>One call of an instance to its table.</summary>
/// <param name="Number">Counts from 1.</param>
/// <param name="Partition">A workspace, or the partition that all share.</param>
/// <param name="Key">The row, the start of the range, or the first row of the batch.</param>
/// <param name="Writes">The batch, if it is one.</param>
internal sealed record TableCall(int Number, string Partition, string Key, IReadOnlyList<RowWrite>? Writes);

/// <summary>Stands between one instance and a real store, to watch its calls, hold them up or make them fail.</summary>
internal sealed class InterceptedTable(TestStore store) : ITableStore
{
    private readonly ITableStore inner = store.OpenTable();
    private int calls;

    /// <summary>Runs before each call, and says what becomes of it.</summary>
    public Func<TableCall, ValueTask<TableFault>> OnCall { get; set; } = _ => new(TableFault.None);

    public int Calls => calls;

    public bool IsDead { get; private set; }

    public void AddTo(RelateBuilder builder) => builder.Services.Replace(ServiceDescriptor.Singleton<ITableStore>(this));

    public ValueTask<Row?> GetAsync(string partition, string key, CancellationToken cancellationToken) =>
        RunAsync(partition, key, null, () => inner.GetAsync(partition, key, cancellationToken));

    public ValueTask<RowPage> ScanAsync(string partition, KeyRange range, int limit, CancellationToken cancellationToken) =>
        RunAsync(partition, range.From, null, () => inner.ScanAsync(partition, range, limit, cancellationToken));

    public ValueTask<WriteResult> WriteAsync(string partition, IReadOnlyList<RowWrite> writes) =>
        RunAsync(partition, writes[0].Key, writes, () => inner.WriteAsync(partition, writes));

    public ValueTask<bool> AnnotateAsync(string partition, string key, string note) =>
        RunAsync(partition, key, null, () => inner.AnnotateAsync(partition, key, note));

    private async ValueTask<T> RunAsync<T>(
        string partition, string key, IReadOnlyList<RowWrite>? writes, Func<ValueTask<T>> call)
    {
        var fault = IsDead
            ? TableFault.DeathBefore
            : await OnCall(new TableCall(Interlocked.Increment(ref calls), partition, key, writes));
        IsDead |= fault is TableFault.DeathBefore or TableFault.DeathAfter;
        if (fault is TableFault.Throttled or TableFault.DeathBefore)
        {
            throw new StoreUnavailableException();
        }

        var result = await call();
        return fault switch
        {
            TableFault.None => result,
            TableFault.Resent => await call(),
            _ => throw new StoreUnavailableException(),
        };
    }
}
