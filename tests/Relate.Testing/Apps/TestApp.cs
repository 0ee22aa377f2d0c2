using System.Text.Json;
using Microsoft.Extensions.DependencyInjection;
using Relate.Engine;
using Relate.Model;
using Relate.Verification;

namespace Relate.Testing;

/// <summary>One instance of the engine on a real store, with no host: nothing runs in the background.</summary>
internal sealed class TestApp : IAsyncDisposable
{
    private readonly ServiceProvider services;
    private readonly bool ownsStore;

    private TestApp(TestStore store, bool ownsStore, RelateSchema schema, Action<RelateBuilder>? configure)
    {
        Store = store;
        this.ownsStore = ownsStore;
        var builder = new ServiceCollection().AddRelate().UseSchema(schema);
        store.AddTo(builder);
        configure?.Invoke(builder);
        services = builder.Services.BuildServiceProvider();
    }

    public TestStore Store { get; }

    public IServiceProvider Services => services;

    public RelateEngine Engine => services.GetRequiredService<RelateEngine>();

    /// <summary>A new session of the application's own, whose cost starts at nothing.</summary>
    public Session Session => Engine.Open(Caller.Trusted);

    public ObjectSchema this[string objectName] => Engine.Schema.RequireObject(objectName, "object");

    public static async Task<TestApp> StartAsync(
        string schema, StoreKind kind = StoreKind.Embedded, Action<RelateBuilder>? configure = null) =>
        new(await TestStore.CreateAsync(kind), ownsStore: true, RelateSchema.Parse(schema), configure);

    public static JsonElement Json(string text) => JsonText.Parse(System.Text.Encoding.UTF8.GetBytes(text));

    /// <summary>Another instance on the same store, on the same schema unless one is given.</summary>
    public TestApp Another(string? schema = null, Action<RelateBuilder>? configure = null) =>
        new(Store, ownsStore: false, schema is null ? Engine.Schema : RelateSchema.Parse(schema), configure);

    public RecordInput Input(string objectName, string json) => RecordInput.Read(this[objectName], Json(json));

    public Task<T> ReadAsync<T>(Func<UnitOfWork, ValueTask<T>> read) => Session.ReadAsync(read, default).AsTask();

    public Task<T> WriteAsync<T>(Func<UnitOfWork, ValueTask<T>> write) => Session.WriteAsync(write, default).AsTask();

    public Task WriteAsync(Func<UnitOfWork, ValueTask> write) => Session.WriteAsync(write, default).AsTask();

    public Task<StoredRecord> CreateAsync(string objectName, string json = "{}") =>
        WriteAsync(work => work.Writer.CreateAsync(Input(objectName, json)));

    /// <summary>Creates many records in one transaction.</summary>
    public Task CreateAsync(string objectName, IEnumerable<string> records) => WriteAsync(async work =>
    {
        foreach (var json in records)
        {
            await work.Writer.CreateAsync(Input(objectName, json));
        }
    });

    public Task<StoredRecord> UpdateAsync(string objectName, string id, string json) =>
        WriteAsync(work => work.Writer.UpdateAsync(id, Input(objectName, json)));

    public Task DeleteAsync(string objectName, string id) => WriteAsync(work => work.Writer.DeleteAsync(this[objectName], id));

    public Task<StoredRecord?> FindAsync(string objectName, string id) =>
        ReadAsync(work => work.Reader.FindAsync(this[objectName], id));

    public Query Query(string objectName, string filter = "{}") =>
        new(this[objectName], new FilterReader(this[objectName], Engine.Limits) { Relations = Engine.Schema }
            .Read(Json(filter), "filter"));

    public Task<long> CountAsync(string objectName, string filter = "{}") =>
        ReadAsync(work => work.Reader.CountAsync(Query(objectName, filter)));

    /// <summary>Follows the query's cursors to the end.</summary>
    public async Task<List<StoredRecord>> WalkAsync(Query query)
    {
        var records = new List<StoredRecord>();
        for (var cursor = ""; cursor is not null;)
        {
            var page = await ReadAsync(work => work.Reader.PageAsync(query with { Cursor = cursor }));
            records.AddRange(page.Records);
            cursor = page.NextCursor;
        }

        return records;
    }

    /// <summary>What a new instance, with nothing cached, finds wrong with the store.</summary>
    public async Task<IReadOnlyList<string>> FaultsAsync()
    {
        await using var fresh = Another();
        return (await Verifier.VerifyAsync(fresh.Session, default)).Faults;
    }

    public async ValueTask DisposeAsync()
    {
        await services.DisposeAsync();
        if (ownsStore)
        {
            await Store.DisposeAsync();
        }
    }
}
