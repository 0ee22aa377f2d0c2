using System.Collections.Concurrent;
using Azure.Core;
using Azure.Data.Tables;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;
using Relate.AzureServices;
using Relate.Embedded;
using Relate.Storage;

namespace Relate.Testing;

/// <summary>
/// A new empty store for one test. Its adapters throw on anything that Azure would refuse, and disposing it throws
/// again, so that a swallowed objection still fails the test.
/// </summary>
internal sealed class TestStore : IAsyncDisposable
{
    private readonly AzureRules rules = new();
    private readonly ConcurrentBag<IDisposable> opened = [];
    private readonly TempFolder? folder;
    private readonly Azurite? azurite;

    private TestStore(TempFolder folder) => this.folder = folder;

    private TestStore(Azurite azurite) => this.azurite = azurite;

    public StoreKind Kind => folder is null ? StoreKind.Tables : StoreKind.Embedded;

    /// <summary>The SQLite file, for a child process.</summary>
    public string FilePath => folder?.PathOf("relate.db") ?? throw new InvalidOperationException("This store is on Azurite.");

    /// <summary>The account, for a child process, which needs the table's and container's names too.</summary>
    public string ConnectionString => azurite?.ConnectionString ?? throw new InvalidOperationException("This store is a file.");

    public string TableName { get; } = Azurite.NewName();

    public string ContainerName => TableName;

    public static async Task<TestStore> CreateAsync(StoreKind kind) =>
        kind == StoreKind.Embedded ? new TestStore(new TempFolder()) : new TestStore(await Azurite.GetAsync());

    /// <summary>A new adapter, as another instance would have. It is closed with the store.</summary>
    /// <param name="configureClient">On Tables, adds a test's own policy or transport.</param>
    public ITableStore OpenTable(Action<ClientOptions>? configureClient = null)
    {
        if (Kind == StoreKind.Tables)
        {
            return new CheckedTableStore(new AzureTableStore(Account(configureClient).CreateTableClient()), rules);
        }

        var table = new SqliteTableStore(FilePath);
        opened.Add(table);
        return new CheckedTableStore(table, rules);
    }

    public IBlobStore OpenBlobs(Action<ClientOptions>? configureClient = null) => Kind == StoreKind.Tables
        ? new AzureBlobStore(Account(configureClient).CreateContainerClient())
        : new FolderBlobStore(EmbeddedStoreRegistration.BlobFolderOf(FilePath));

    /// <summary>Makes this the store of an application, with adapters of its own.</summary>
    public void AddTo(RelateBuilder builder)
    {
        builder.Services.Replace(ServiceDescriptor.Singleton(_ => OpenTable()));
        builder.Services.Replace(ServiceDescriptor.Singleton(_ => OpenBlobs()));
    }

    public async ValueTask DisposeAsync()
    {
        while (opened.TryTake(out var adapter))
        {
            adapter.Dispose();
        }

        folder?.Dispose();
        if (Kind == StoreKind.Tables)
        {
            await Account().CreateTableClient().DeleteAsync();
            await Account().CreateContainerClient().DeleteIfExistsAsync();
        }

        rules.ThrowIfAnyBroken();
    }

    private StorageAccount Account(Action<ClientOptions>? configure = null) => new(ConnectionString, Options(configure));

    private AzureStorageOptions Options(Action<ClientOptions>? configureClient) => new()
    {
        TableName = TableName,
        ContainerName = ContainerName,
        ConfigureClient = client =>
        {
            // One Azurite serves every test that is running, so on a loaded machine it can be far slower than Azure.
            client.Retry.NetworkTimeout = TimeSpan.FromMinutes(2);
            if (client is TableClientOptions)
            {
                client.AddPolicy(new TableWireChecks(rules), HttpPipelinePosition.PerCall);
            }

            configureClient?.Invoke(client);
        },
    };
}
