using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;
using Microsoft.Extensions.Time.Testing;
using Relate.Events;
using Relate.Housekeeping;
using Relate.Storage;

namespace Relate.Tests.Events;

/// <summary>Instances on one store and one fake clock. Nothing is delivered until a test calls for a sweep.</summary>
internal sealed class EventBench(TestStore store, Action<RelateBuilder>? configure) : IAsyncDisposable
{
    public const string Schema = """
        {"objects": {
          "person": {"attributes": {"name": "text"}},
          "deal": {"attributes": {
            "title": {"type": "text", "required": true},
            "value": "number",
            "owner": {"type": "ref", "object": "person", "onDelete": "set_null"}}},
          "note": {"attributes": {"text": "text", "deal": {"type": "ref", "object": "deal", "onDelete": "cascade"}}}}}
        """;

    private readonly List<Instance> instances = [];

    public FakeTimeProvider Time { get; } = new(DateTimeOffset.UtcNow);

    public TestStore Store => store;

    public static async Task<EventBench> StartAsync(
        Action<RelateBuilder>? configure = null, StoreKind kind = StoreKind.Embedded) =>
        new(await TestStore.CreateAsync(kind), configure);

    public Instance NewInstance(Action<RelateBuilder>? adjust = null, string schema = Schema)
    {
        var table = new InterceptedTable(store);
        var builder = new ServiceCollection().AddRelate().UseSchema(RelateSchema.Parse(schema));
        store.AddTo(builder);
        table.AddTo(builder);
        builder.Services.Replace(ServiceDescriptor.Singleton<TimeProvider>(Time));
        builder.Services.Configure<EventOptions>(events => events.HasOwnTimer = true);
        configure?.Invoke(builder);
        adjust?.Invoke(builder);
        instances.Add(new Instance(builder.Services.BuildServiceProvider(validateScopes: true), table));
        return instances[^1];
    }

    public async Task<List<string>> KeysAsync(string prefix, string partition = Workspace.DefaultName)
    {
        var page = await store.OpenTable().ScanAsync(partition, KeyRange.StartingWith(prefix), TableLimits.PageRows, default);
        return [.. page.Rows.Select(row => row.Key)];
    }

    public async ValueTask DisposeAsync()
    {
        foreach (var instance in instances)
        {
            await instance.Services.DisposeAsync();
        }

        await store.DisposeAsync();
    }
}

internal sealed record Instance(ServiceProvider Services, InterceptedTable Table)
{
    public RelateDatabase Db => Get<RelateDatabase>();

    public RelateHooks Hooks => Get<RelateHooks>();

    public T Get<T>()
        where T : notnull => Services.GetRequiredService<T>();

    public Task<Deal> NewDealAsync(string title = "A", string? owner = null) =>
        Db.Set<Deal>().CreateAsync(new() { Title = title, Owner = owner });

    /// <summary>The timer's job without its housekeeping.</summary>
    public async Task DeliverAsync()
    {
        await Get<Sweeper>().RelayAsync(default);
        await Get<QueuePump>().DrainAsync(DateTimeOffset.MaxValue, default);
    }

    public Task KeepHouseAsync() => Get<Housekeeper>().VisitAsync(Workspace.DefaultName, default);

    public ValueTask<List<FailedEvent>> FailuresAsync() =>
        new Ledger(Table, Workspace.DefaultName).ScanAsync<FailedEvent>(EventKeys.FailurePrefix, default)
            .Select(row => row.Value).ToListAsync();
}

internal sealed record Person : RelateRecord
{
    public string? Name { get; init; }
}

internal sealed record Deal : RelateRecord
{
    public string? Title { get; init; }

    public int? Value { get; init; }

    public string? Owner { get; init; }
}

internal sealed record Note : RelateRecord
{
    public string? Text { get; init; }

    public string? Deal { get; init; }
}

/// <summary>What handlers have seen.</summary>
internal sealed class Journal : System.Collections.Concurrent.ConcurrentQueue<string>
{
    public string[] Sorted => [.. this.Order(StringComparer.Ordinal)];

    public Task NoteAsync(string entry)
    {
        Enqueue(entry);
        return Task.CompletedTask;
    }
}
