using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Time.Testing;
using Relate.Blobs;
using Relate.Engine;
using Relate.Storage;

namespace Relate.Tests.Blobs;

public sealed class BlobCollectorTests : IAsyncLifetime
{
    private const string Schema = """{"objects": {"note": {"attributes": {"file": "blob", "scan": "file"}}}}""";

    private static readonly TimeSpan OverADay = BlobCollector.Grace + TimeSpan.FromHours(1);

    private readonly FakeTimeProvider time = new(TimeProvider.System.GetUtcNow());
    private TestApp app = null!;

    private IBlobStore Store => app.Engine.Blobs;

    public async ValueTask InitializeAsync() => app = await TestApp.StartAsync(Schema, configure: UseClock);

    public ValueTask DisposeAsync() => app.DisposeAsync();

    [Fact]
    public async Task The_same_bytes_are_stored_once_however_many_upload_them_at_once()
    {
        var hashes = await Task.WhenAll(Enumerable.Range(0, 8).Select(_ => Task.Run(() => UploadAsync(1))));

        Assert.Single(hashes.Distinct());
        Assert.Equal(1, await StoredAsync());
    }

    [Fact]
    public async Task A_file_attribute_keeps_its_blob_until_it_is_cleared()
    {
        await app.CreateAsync("note", $$$"""{"id": "a", "scan": {"hash": "{{{await UploadAsync(1)}}}", "name": "a.bin"}}""");
        await CollectAsync(after: OverADay);
        await CollectAsync(after: OverADay);
        Assert.Equal(1, await StoredAsync());

        await app.UpdateAsync("note", "a", """{"scan": null}""");
        await CollectAsync(after: OverADay);
        await CollectAsync(after: OverADay);

        Assert.Equal(0, await StoredAsync());
    }

    [Fact]
    public async Task An_upload_that_nothing_refers_to_lasts_a_day_from_when_it_was_last_sent()
    {
        var hashes = await Task.WhenAll(Enumerable.Range(0, 30).Select(number => UploadAsync((byte)number)));
        await CollectAsync(after: OverADay / 2);
        await UploadAsync(0);
        Assert.Equal(30, await StoredAsync());

        await CollectAsync(after: OverADay / 2);

        Assert.Equal(1, await StoredAsync());
        await AttachAsync("a", hashes[0]);
        await Assert.ThrowsAsync<RefNotFoundException>(() => AttachAsync("b", hashes[1]));
        await Assert.ThrowsAsync<BlobNotFoundException>(() => BlobLibrary.OpenAsync(app.Session, hashes[1], default));
        Assert.Empty(await app.FaultsAsync());
    }

    [Fact]
    public async Task A_blob_is_kept_until_a_day_after_its_last_record_lets_it_go()
    {
        var hash = await UploadAsync(1);
        await AttachAsync("a", hash);
        await AttachAsync("b", hash);

        await app.DeleteAsync("note", "a");
        await CollectAsync(after: OverADay);
        await app.UpdateAsync("note", "b", """{"file": null}""");
        await CollectAsync(after: OverADay);
        Assert.Equal(1, await StoredAsync());

        await CollectAsync(after: OverADay);
        Assert.Equal(0, await StoredAsync());
    }

    [Fact]
    public async Task An_instance_on_an_older_schema_keeps_what_only_the_newer_one_refers_to()
    {
        var hash = await UploadAsync(1);
        await using var newer = app.Another(
            Schema.Replace("\"file\": \"blob\"", "\"file\": \"blob\", \"cover\": \"blob\""), UseClock);
        await newer.CreateAsync("note", $$"""{"cover": "{{hash}}"}""");

        await CollectAsync(after: OverADay);

        Assert.Equal(1, await StoredAsync());
    }

    [Fact]
    public async Task Bytes_that_a_failed_upload_left_are_deleted_after_a_day_and_other_blobs_are_not_touched()
    {
        var hash = await UploadAsync(1);
        await AttachAsync("a", hash);
        await Store.WriteAsync(StoredBlob.Folder("default") + StoredBlob.NewFile(hash), new MemoryStream([1]), default);
        await Store.WriteAsync("default/archives/one", new MemoryStream([1]), default);

        await CollectAsync(after: TimeSpan.Zero);
        Assert.Equal(3, await StoredAsync());
        await CollectAsync(after: OverADay);

        Assert.Equal(2, await StoredAsync());
        await using var download = await BlobLibrary.OpenAsync(app.Session, hash, default);
        Assert.Equal(1, download.Content.ReadByte());
    }

    [Fact]
    public async Task A_long_pass_that_was_cut_short_carries_on_where_it_stopped_and_the_next_starts_afresh()
    {
        var hashes = await Task.WhenAll(Enumerable.Range(0, 120).Select(number => UploadAsync((byte)number)));
        await app.Session.Ledger.PutAsync(BlobCollector.ProgressKey, "8");

        await CollectAsync(after: OverADay);
        Assert.Equal(hashes.Count(hash => hash[0] < '8'), await StoredAsync());

        await CollectAsync(after: TimeSpan.Zero);
        Assert.Equal(0, await StoredAsync());
    }

    private void UseClock(RelateBuilder builder) => builder.Services.AddSingleton<TimeProvider>(time);

    private async Task<string> UploadAsync(byte content) =>
        (await BlobLibrary.UploadAsync(app.Session, new MemoryStream([content]), null, default)).Hash;

    private async Task AttachAsync(string id, string hash) =>
        await app.CreateAsync("note", $$"""{"id": "{{id}}", "file": "{{hash}}"}""");

    private async Task<int> StoredAsync() => await Store.ListAsync("default/", default).CountAsync();

    private Task CollectAsync(TimeSpan after)
    {
        time.Advance(after);
        return app.Services.GetRequiredService<BlobCollector>().RunAsync(app.Session, default);
    }
}
