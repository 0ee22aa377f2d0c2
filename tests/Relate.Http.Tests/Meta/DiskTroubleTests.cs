using Microsoft.Extensions.DependencyInjection;
using Relate.Embedded;
using Relate.Storage;

namespace Relate.Http.Tests.Meta;

public sealed class DiskTroubleTests : IDisposable
{
    private const string Schema = """{"objects": {"note": {"attributes": {"text": "text"}}}}""";

    private static readonly string LargeNote = $$"""{"text": "{{new string('x', 200_000)}}"}""";

    private readonly TempFolder folder = new();

    private string FilePath => folder.PathOf("relate.db");

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task A_full_disk_is_named_and_the_app_is_not_ready_until_there_is_room()
    {
        SqliteDatabase writer = null!;
        using var table = new SqliteTableStore(FilePath, configureWriter: connection => writer = connection);
        await using var api = await StartAsync(table);
        await api.CreateAsync("/notes");

        // SQLite reports this limit with the same code as a full disk.
        writer.Execute("PRAGMA max_page_count = 40");
        foreach (var reply in new[] { await api.SendAsync("POST /notes", LargeNote), await api.SendAsync("GET /health/ready") })
        {
            Assert.Equal("503 STORE_UNAVAILABLE", reply.Outcome);
            Assert.Contains("The disk that holds the store is full", reply["error.message"]);
        }

        Assert.Equal("1", (await api.MustAsync("GET /notes/count"))["count"]);

        writer.Execute("PRAGMA max_page_count = 100000");
        await api.MustAsync("GET /health/ready");
        await api.MustAsync("POST /notes", LargeNote);
    }

    [Fact]
    public async Task A_write_that_has_waited_out_a_lock_is_not_sent_again()
    {
        using var table = new SqliteTableStore(FilePath, TimeSpan.FromMilliseconds(50));
        await using var api = await StartAsync(table);
        await api.CreateAsync("/notes");
        using var other = new SqliteDatabase(FilePath, create: false);
        other.Execute("BEGIN IMMEDIATE");

        var reply = await api.SendAsync("POST /notes", "{}");
        other.Execute("COMMIT");

        Assert.Contains("Another program keeps the store's file locked", reply["error.message"]);
        await api.CreateAsync("/notes");
    }

    [Fact]
    public async Task A_commit_that_fails_at_every_send_gives_the_stores_own_reason()
    {
        await using var store = await TestStore.CreateAsync(StoreKind.Embedded);
        var table = new InterceptedTable(store);
        await using var api = await TestApi.StartAsync(Schema, new() { Store = store, Configure = table.AddTo });
        table.OnCall = call => call.Writes is null ? new(TableFault.None) : throw new StoreUnavailableException("Over quota.");

        Assert.Equal("Over quota.", (await api.SendAsync("POST /notes", "{}"))["error.message"]);
    }

    [Fact]
    public void A_full_temporary_folder_is_named()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "Only Linux has a file that is always full.");
        var error = Assert.Throws<IOException>(() =>
        {
            using var full = File.OpenHandle("/dev/full", FileMode.Open, FileAccess.Write, FileShare.ReadWrite);
            RandomAccess.Write(full, "x"u8, 0);
        });

        var (status, _, message) = ErrorReplies.Describe(error);

        Assert.Equal(503, status);
        Assert.Contains("temporary files is full", message);
    }

    private static Task<TestApi> StartAsync(ITableStore table) =>
        TestApi.StartAsync(Schema, new() { Configure = relate => relate.Services.AddSingleton(table) });
}
