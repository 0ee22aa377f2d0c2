using System.IO.Compression;
using Microsoft.Extensions.DependencyInjection;
using Relate.Blobs;
using Relate.Storage;
using Relate.Transfer;
using Relate.Workspaces;

namespace Relate.Tests.Transfer;

public sealed class BackupTests
{
    private const string Schema = """
        {"objects": {
          "account": {"uniqueBy": "name", "attributes": {"name": "text", "balance": "number", "scan": "blob"}},
          "entry": {"attributes": {"account": {"type": "ref", "object": "account", "onDelete": "cascade"}, "memo": "text"}}
        }}
        """;

    [Theory]
    [InlineData(StoreKind.Embedded, StoreKind.Tables)]
    [InlineData(StoreKind.Tables, StoreKind.Embedded)]
    public async Task A_workspace_moves_between_stores_with_its_indexes_blobs_and_archives(StoreKind from, StoreKind to)
    {
        await using var source = await TestApp.StartAsync(Schema, from);
        await using var target = await TestApp.StartAsync(Schema, to);
        var scan = await BlobLibrary.UploadAsync(source.Session, new MemoryStream([1, 2, 3]), "image/png", default);
        await source.Engine.Blobs.WriteAsync("default/archives/2024", new MemoryStream([4]), default);
        await source.CreateAsync("account", $$"""{"id": "a", "name": "Zoë\t\n", "scan": "{{scan.Hash}}"}""");
        var memos = Enumerable.Range(0, 40).Select(number => new string('é', number % 10 * number * 200));
        await source.CreateAsync("entry", memos.Select(memo => $$"""{"account": "a", "memo": "{{memo}}"}"""));

        var summary = await RestoreAsync(target, await BackupAsync(source));

        Assert.Equal((41, 2), (summary.Records, summary.Blobs));
        Assert.Equal(await ContentsAsync(source), await ContentsAsync(target));
        Assert.Empty(await target.FaultsAsync());
        await using var download = await BlobLibrary.OpenAsync(target.Session, scan.Hash, default);
        Assert.Equal((scan, 1), (download.Info, download.Content.ReadByte()));
        Assert.Equal(1, (await target.Engine.Blobs.FindAsync("default/archives/2024", default))?.Length);
        await Assert.ThrowsAsync<DuplicateRecordException>(() => target.CreateAsync("account", """{"name": "Zoë\t\n"}"""));
    }

    [Fact]
    public async Task Commits_made_between_the_pages_of_a_backup_leave_it_one_consistent_state()
    {
        await using var source = await TestApp.StartAsync(Schema);
        await using var target = await TestApp.StartAsync(Schema);
        await source.CreateAsync(
            "account", Enumerable.Range(0, 1200).Select(n => $$"""{"id": "{{n:D4}}", "name": "{{n}}", "balance": 0}"""));
        var step = 0;
        await using var reader = source.Another(configure: builder => builder.Services.AddSingleton<ITableStore>(
            new InterruptedStore(source.Store.OpenTable()) { AfterScan = TransferAsync }));

        await RestoreAsync(target, await BackupAsync(reader));

        Assert.InRange(step, 4, 100);
        Assert.Equal(await ContentsAsync(source), await ContentsAsync(target));
        Assert.Empty(await target.FaultsAsync());
        foreach (var hash in (await target.ListAsync("account", "scan")).Where(hash => hash != "null"))
        {
            await using var download = await BlobLibrary.OpenAsync(target.Session, hash, default);
        }

        async Task TransferAsync(KeyRange range)
        {
            if (!range.From.StartsWith(RowKeys.LogPrefix, StringComparison.Ordinal))
            {
                var scan = await BlobLibrary.UploadAsync(source.Session, new MemoryStream([(byte)++step]), null, default);
                await source.UpdateAsync("account", "0000", $$"""{"balance": -{{step}}, "name": "renamed {{step}}"}""");
                await source.UpdateAsync("account", "1199", $$"""{"balance": {{step}}, "scan": "{{scan.Hash}}"}""");
                await source.DeleteAsync("account", $"{step:D4}");
                await source.CreateAsync("entry", Enumerable.Repeat("""{"account": "0000"}""", 40));
            }
        }
    }

    [Fact]
    public async Task Data_is_replaced_only_on_request_and_a_running_instance_then_serves_the_backup()
    {
        await using var app = await TestApp.StartAsync(Schema);
        await using var tool = app.Another();
        await app.CreateAsync("account", """{"id": "a", "name": "before"}""");
        var backup = await BackupAsync(tool);
        await app.UpdateAsync("account", "a", """{"name": "after"}""");
        await BlobLibrary.UploadAsync(app.Session, new MemoryStream([1]), null, default);

        var refusal = await Assert.ThrowsAsync<OperationNotSupportedException>(() => RestoreAsync(tool, backup));
        Assert.Contains("--replace", refusal.Message);
        Assert.Equal(["after"], await app.ListAsync("account", "name"));
        await RestoreAsync(tool, backup, replace: true);

        Assert.Equal(["before"], await app.ListAsync("account", "name"));
        Assert.Empty(await app.Engine.Blobs.ListAsync("default/", default).ToListAsync());
        await app.CreateAsync("account", """{"name": "after"}""");
        Assert.Empty(await app.FaultsAsync());
    }

    [Fact]
    public async Task Taking_the_default_workspace_back_keeps_the_workspaces_that_were_made_since()
    {
        await using var app = await TestApp.StartAsync(Schema);
        await WorkspaceLifecycle.CreateAsync(app.Engine, "early", default);
        var backup = await BackupAsync(app);
        var late = await WorkspaceLifecycle.CreateAsync(app.Engine, "late", default);
        await new RelateDatabase(late).Set("entry").ImportAsync(new MemoryStream("memo\nkept"u8.ToArray()));

        await RestoreAsync(app, backup, replace: true);

        Assert.Equal(["default", "early", "late"], await app.Engine.ListWorkspacesAsync(default));
        Assert.Equal(1, await new RelateDatabase(late).Set("entry").CountAsync());
    }

    [Fact]
    public async Task A_restore_that_died_keeps_everyone_out_until_it_is_run_again()
    {
        await using var source = await TestApp.StartAsync(Schema);
        await using var target = await TestApp.StartAsync(Schema);
        await source.CreateAsync("entry", Enumerable.Repeat("{}", 100));
        var (backup, writes) = (await BackupAsync(source), 0);
        await using var dying = target.Another(configure: builder => builder.Services.AddSingleton<ITableStore>(
            new InterruptedStore(target.Store.OpenTable())
            {
                AfterWrite = result => ++writes < 3 ? result : throw new IOException("The process died."),
            }));

        await Assert.ThrowsAsync<IOException>(() => RestoreAsync(dying, backup));
        var refusal = await Assert.ThrowsAsync<StoreUnavailableException>(() => target.CountAsync("entry"));
        Assert.Contains("being restored", refusal.Message);
        await RestoreAsync(target, backup);

        Assert.Equal(await ContentsAsync(source), await ContentsAsync(target));
    }

    [Fact]
    public async Task A_restore_survives_a_store_so_slow_that_its_batches_land_unacknowledged()
    {
        await using var source = await TestApp.StartAsync(Schema);
        await using var target = await TestApp.StartAsync(Schema);
        await source.CreateAsync("entry", Enumerable.Repeat("{}", 100));
        var writes = 0;
        await using var unlucky = target.Another(configure: builder => builder.Services.AddSingleton<ITableStore>(
            new InterruptedStore(target.Store.OpenTable())
            {
                AfterWrite = result => ++writes == 2 ? result
                    : writes == 4 ? throw new StoreUnavailableException()
                    : WriteResult.Refused,
            }));

        await RestoreAsync(unlucky, await BackupAsync(source));

        Assert.Equal(await ContentsAsync(source), await ContentsAsync(target));
    }

    [Fact]
    public async Task A_damaged_backup_is_refused_before_anything_changes()
    {
        await using var app = await TestApp.StartAsync(Schema);
        await app.CreateAsync("account", """{"name": "kept"}""");
        var backup = await BackupAsync(app);
        using var edited = new MemoryStream();
        edited.Write(backup);
        using (var zip = new ZipArchive(edited, ZipArchiveMode.Update))
        {
            zip.GetEntry("rows.tsv")!.Delete();
            zip.CreateEntry("rows.tsv");
        }

        foreach (var file in new[] { [], backup[..^30], edited.ToArray() })
        {
            await Assert.ThrowsAsync<RecordValidationException>(() => RestoreAsync(app, file, replace: true));
        }

        Assert.Equal(["kept"], await app.ListAsync("account", "name"));
    }

    [Fact]
    public async Task A_commit_that_ends_after_a_restore_does_not_hide_it_from_a_read()
    {
        await using var tool = await TestApp.StartAsync(Schema);
        await tool.CreateAsync("account", """{"id": "a"}""");
        var backup = await BackupAsync(tool);
        var table = new InterceptedTable(tool.Store);
        await using var app = tool.Another(configure: table.AddTo);
        await app.DeleteAsync("account", "a");
        Assert.Null(await app.FindAsync("account", "a"));
        var (stalled, resume, batches) = (new TaskCompletionSource(), new TaskCompletionSource(), 0);
        table.OnCall = async call =>
        {
            if (call is { Key: RowKeys.Head, Writes: not null } && ++batches == 2)
            {
                stalled.SetResult();
                await resume.Task;
            }

            return TableFault.None;
        };
        var large = app.CreateAsync("entry", Enumerable.Repeat("{}", 100));
        await stalled.Task;
        await RestoreAsync(tool, backup, replace: true);

        // The commit ends while the read waits for the head.
        table.OnCall = async call =>
        {
            if (call.Key == RowKeys.Head && resume.TrySetResult())
            {
                await large;
            }

            return TableFault.None;
        };

        Assert.NotNull(await app.FindAsync("account", "a"));
    }

    private static async Task<byte[]> ContentsAsync(TestApp app) =>
        [.. await app.ExportAsync("account", TransferFormat.Ndjson), .. await app.ExportAsync("entry", TransferFormat.Ndjson)];

    private static async Task<byte[]> BackupAsync(TestApp app)
    {
        using var file = new MemoryStream();
        await BackupWriter.RunAsync(app.Session, file, default);
        return file.ToArray();
    }

    private static Task<BackupSummary> RestoreAsync(TestApp app, byte[] backup, bool replace = false) =>
        Restorer.RunAsync(app.Session, new MemoryStream(backup), replace, progress: null, default);

    /// <summary>A real store that lets a test act between its calls.</summary>
    private sealed class InterruptedStore(ITableStore store) : ITableStore
    {
        public Func<KeyRange, Task> AfterScan { get; init; } = _ => Task.CompletedTask;

        public Func<WriteResult, WriteResult> AfterWrite { get; init; } = result => result;

        public ValueTask<Row?> GetAsync(string partition, string key, CancellationToken cancellationToken) =>
            store.GetAsync(partition, key, cancellationToken);

        public async ValueTask<RowPage> ScanAsync(
            string partition, KeyRange range, int limit, CancellationToken cancellationToken)
        {
            var page = await store.ScanAsync(partition, range, limit, cancellationToken);
            await AfterScan(range);
            return page;
        }

        public async ValueTask<WriteResult> WriteAsync(string partition, IReadOnlyList<RowWrite> writes) =>
            AfterWrite(await store.WriteAsync(partition, writes));

        public ValueTask<bool> AnnotateAsync(string partition, string key, string note) =>
            store.AnnotateAsync(partition, key, note);
    }
}
