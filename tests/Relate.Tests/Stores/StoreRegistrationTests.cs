using System.Net;
using Azure.Core;
using Azure.Identity;
using Microsoft.Extensions.DependencyInjection;
using Relate.Storage;
using static Relate.Tests.Stores.Rows;

namespace Relate.Tests.Stores;

public sealed class StoreRegistrationTests : IDisposable
{
    private const string AccountUrl = "https://shop.table.core.example";

    /// <summary>Answers every call itself, so that none leaves the process.</summary>
    private readonly Wire offline =
        new() { OnCall = (_, _) => Task.FromResult(new HttpResponseMessage(HttpStatusCode.NotFound)) };

    public void Dispose() => offline.Dispose();

    [Theory]
    [InlineData(StoreKind.Embedded)]
    [InlineData(StoreKind.Tables)]
    public async Task Both_ports_are_registered_on_the_chosen_store(StoreKind kind)
    {
        await using var store = await TestStore.CreateAsync(kind);
        await using var services = Build(builder => kind == StoreKind.Embedded
            ? builder.UseEmbeddedStore(store.FilePath)
            : builder.UseAzureStorage(store.ConnectionString, options =>
                (options.TableName, options.ContainerName) = (store.TableName, store.ContainerName)));

        await services.GetRequiredService<ITableStore>().WriteAsync(Put("a", "1"));
        await services.GetRequiredService<IBlobStore>().WriteAsync("a", new MemoryStream([1]), default);

        Assert.Equal(["a=1"], await store.OpenTable().ContentsAsync());
        Assert.NotNull(await store.OpenBlobs().FindAsync("a", default));
    }

    [Fact]
    public async Task A_memory_store_starts_empty_and_leaves_no_file()
    {
        string file;
        await using (var services = Build(builder => builder.UseEmbeddedStore(":memory:")))
        await using (var other = Build(builder => builder.UseEmbeddedStore(":memory:")))
        {
            await services.GetRequiredService<ITableStore>().WriteAsync(Put("a", "1"));
            await services.GetRequiredService<IBlobStore>().WriteAsync("a", new MemoryStream([1]), default);
            file = services.GetRequiredService<Embedded.ThrowawayFolder>().StoreFile;

            Assert.Equal(["a=1"], await services.GetRequiredService<ITableStore>().ContentsAsync());
            Assert.Empty(await other.GetRequiredService<ITableStore>().ContentsAsync());
        }

        Assert.False(Directory.Exists(Path.GetDirectoryName(file)));
        Assert.False(File.Exists(":memory:"));
    }

    [Theory]
    [InlineData("file::memory:")]
    [InlineData("Data Source=relate.db")]
    public void A_SQLite_connection_string_is_not_taken_for_the_name_of_a_file(string path) =>
        Assert.Contains("plain path", Assert.Throws<ArgumentException>(() => Build(use => use.UseEmbeddedStore(path))).Message);

    [Theory]
    [InlineData(AccountUrl, "https://shop.table.core.example", "https://shop.blob.core.example")]
    [InlineData("https://shop.blob.core.example/", "https://shop.table.core.example", "https://shop.blob.core.example")]
    [InlineData(
        "UseDevelopmentStorage=true", "http://127.0.0.1:10002/devstoreaccount1", "http://127.0.0.1:10000/devstoreaccount1")]
    public async Task One_setting_gives_the_addresses_of_both_services(string setting, string tables, string blobs)
    {
        await using var services = BuildOffline(setting, () => "token");

        await services.GetRequiredService<ITableStore>().GetAsync("a");
        await services.GetRequiredService<IBlobStore>().FindAsync("a", default);

        Assert.Collection(
            offline.Calls,
            url => Assert.StartsWith($"{tables}/relate(", url.AbsoluteUri),
            url => Assert.Equal($"{blobs}/relate/a", url.AbsoluteUri));
    }

    [Fact]
    public async Task Refused_credentials_are_named_as_the_cause_but_not_quoted()
    {
        await using var services = BuildOffline(AccountUrl, () => "s3cret");
        offline.OnCall = (request, _) => Task.FromResult(
            Wire.Error(HttpStatusCode.Forbidden, "AuthorizationPermissionMismatch", $"{request.Headers.Authorization}"));
        var table = services.GetRequiredService<ITableStore>();

        var read = await Assert.ThrowsAsync<StoreUnavailableException>(() => table.GetAsync("a"));
        var write = await Assert.ThrowsAsync<StoreUnavailableException>(() => table.WriteAsync(Put("a")));

        Assert.Contains("refused the credentials (403 AuthorizationPermissionMismatch)", read.Message);
        Assert.Contains("refused the credentials", write.Message);
        Assert.DoesNotContain("s3cret", $"{read}{write}");
    }

    [Fact]
    public async Task A_credential_that_has_no_token_is_named_as_the_cause()
    {
        await using var services = BuildOffline(AccountUrl, () => throw new CredentialUnavailableException("Not signed in."));
        var table = services.GetRequiredService<ITableStore>();

        var error = await Assert.ThrowsAsync<StoreUnavailableException>(() => table.GetAsync("a"));

        Assert.Contains("No credentials", error.Message);
    }

    [Theory]
    [InlineData("s3cret")]
    [InlineData("AccountKey=s3cret")]
    [InlineData("AccountName=shop;AccountKey=s3cret!")]
    [InlineData("AccountName=shop;s3cret;s3cret=1;s3cret=2")]
    [InlineData("https://shop.table.core.example/?sig=s3cret")]
    [InlineData("http://s3cret.table.core.example")]
    public void A_malformed_setting_is_refused_without_being_quoted(string setting)
    {
        var error = Assert.Throws<ArgumentException>(() => BuildOffline(setting, () => "token"));

        Assert.Contains("connection string", error.Message);
        Assert.DoesNotContain("s3cret", error.ToString());
    }

    [Theory]
    [InlineData("my-table", "relate", "'my-table' cannot name a table")]
    [InlineData("Tables", "relate", "'Tables' cannot name a table")]
    [InlineData("relate", "Files", "'Files' cannot name a blob container")]
    [InlineData("relate", "a--b", "'a--b' cannot name a blob container")]
    public void A_name_that_Azure_would_refuse_stops_registration(string table, string container, string message)
    {
        var error = Assert.Throws<ArgumentException>(() => Build(builder => builder.UseAzureStorage(
            "UseDevelopmentStorage=true", options => (options.TableName, options.ContainerName) = (table, container))));

        Assert.Contains(message, error.Message);
    }

    private static ServiceProvider Build(Func<RelateBuilder, RelateBuilder> use) =>
        use(new RelateBuilder(new ServiceCollection())).Services.BuildServiceProvider();

    private ServiceProvider BuildOffline(string setting, Func<string> token) =>
        Build(builder => builder.UseAzureStorage(setting, options =>
        {
            options.Credential = DelegatedTokenCredential.Create((_, _) => new AccessToken(token(), DateTimeOffset.MaxValue));
            options.ConfigureClient = offline.Attach;
        }));
}
