namespace Relate.Benchmarks;

/// <summary>The <c>relate</c> tool on a store of its own.</summary>
internal sealed class Product : IAsyncDisposable
{
    private readonly TempFolder folder = new();

    private Product(TestStore store)
    {
        Store = store;
        File.WriteAllText(SchemaPath, Crm.Schema);
        Settings = new()
        {
            ["Relate__Store"] = store.Kind == StoreKind.Embedded ? store.FilePath : store.ConnectionString,
            ["Relate__Table"] = store.TableName,
            ["Relate__Container"] = store.ContainerName,

            // The limiter stays in the path, but must not stop one caller who sends all the load.
            ["Relate__RateLimit__PerCaller"] = $"{int.MaxValue}",
        };
    }

    public TestStore Store { get; }

    public string SchemaPath => folder.PathOf("relate.json");

    public Dictionary<string, string> Settings { get; }

    public static async Task<Product> CreateAsync(StoreKind kind) => new(await TestStore.CreateAsync(kind));

    public Task<ServedApi> ServeAsync(bool open) =>
        RelateTool.ServeAsync(Settings, open ? ["--schema", SchemaPath, "--open"] : ["--schema", SchemaPath]);

    public async ValueTask DisposeAsync()
    {
        folder.Dispose();
        await Store.DisposeAsync();
    }
}
