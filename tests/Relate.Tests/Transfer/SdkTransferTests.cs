using System.Text;
using Microsoft.Extensions.DependencyInjection;
using Relate.Transfer;

namespace Relate.Tests.Transfer;

public sealed class SdkTransferTests : IAsyncLifetime
{
    private TestApp app = null!;

    private RelateDatabase Database => app.Services.GetRequiredService<RelateDatabase>();

    public async ValueTask InitializeAsync() => app = await TestApp.StartAsync(Files.Schema);

    public ValueTask DisposeAsync() => app.DisposeAsync();

    [Fact]
    public async Task A_set_imports_and_a_query_exports()
    {
        using var output = new MemoryStream();

        var result = await Database.Set<Item>().ImportAsync(
            Text("name;price\nTea;1.200\nCup;3\nPot;40"), new() { DecimalMark = DecimalMark.Comma });
        var written = await Database.Set<Item>().Where(item => item.Price > 10).ExportAsync(output, TransferFormat.Json);

        Assert.Equal((3, 2), (result.Created, written));
        var exported = TestApp.Json(Encoding.UTF8.GetString(output.ToArray())).EnumerateArray();
        Assert.Equal([1200, 40], exported.Select(item => item.GetProperty("price").GetInt32()));
    }

    [Fact]
    public Task An_import_cannot_be_part_of_a_transaction() => Assert.ThrowsAsync<InvalidOperationException>(
        () => Database.TransactAsync(transaction => transaction.Set<Item>().ImportAsync(Text("name\nTea"))));

    [Fact]
    public async Task A_backup_with_a_blob_is_restored_beside_its_workspace_under_another_name()
    {
        var blob = await Database.UploadBlobAsync(Text("abc"), "text/plain");
        var copy = await Database.CreateWorkspaceAsync("copy");
        using var backup = new MemoryStream();

        await Assert.ThrowsAsync<OperationNotSupportedException>(() => copy.BackupAsync(Stream.Null));
        await Database.BackupAsync(backup);
        backup.Position = 0;
        await copy.RestoreAsync(backup);

        await using var download = await copy.OpenBlobAsync(blob.Hash);
        Assert.Equal((blob, "abc"), (download.Info, await new StreamReader(download.Content).ReadToEndAsync()));
    }

    private static MemoryStream Text(string text) => new(Encoding.UTF8.GetBytes(text));

    private sealed record Item : RelateRecord
    {
        public decimal? Price { get; init; }
    }
}
