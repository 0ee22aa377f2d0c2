using Relate.Embedded;
using Relate.Storage;
using static Relate.Tests.Stores.Rows;

namespace Relate.Tests.Stores;

public sealed class SqliteTableStoreTests : IDisposable
{
    private readonly TempFolder folder = new();

    private string FilePath => folder.PathOf("relate.db");

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task Missing_folders_are_made_and_a_closed_store_is_one_file_that_keeps_its_rows()
    {
        var path = folder.PathOf("new földer/data/relate.db");
        using (var first = new SqliteTableStore(path))
        {
            await first.WriteAsync(Put("a", "kept"));
            await first.GetAsync("a");
        }

        Assert.Single(Directory.GetFiles(Path.GetDirectoryName(path)!));
        using var second = new SqliteTableStore(path);
        Assert.Equal(["a=kept"], await second.ContentsAsync());
    }

    [Fact]
    public void The_writer_syncs_its_log_at_every_commit()
    {
        using var database = SqliteFile.Open(FilePath, TimeSpan.Zero);
        var settings = database.Prepare("SELECT journal_mode, synchronous FROM pragma_journal_mode, pragma_synchronous");

        Assert.True(settings.Step());
        Assert.Equal(("wal", 2), (settings.Text(0), settings.Number(1)));
    }

    [Fact]
    public async Task Stores_that_create_one_file_at_once_all_use_it()
    {
        for (var round = 0; round < 10; round++)
        {
            var path = folder.PathOf($"{round}/relate.db");
            using var start = new Barrier(3);
            await Task.WhenAll("abc".Select(key => Task.Factory.StartNew(
                async () =>
                {
                    start.SignalAndWait();
                    using var racer = new SqliteTableStore(path);
                    await racer.WriteAsync(Insert($"{key}", "1"));
                },
                TaskCreationOptions.LongRunning).Unwrap()));

            using var table = new SqliteTableStore(path);
            Assert.Equal(["a=1", "b=1", "c=1"], await table.ContentsAsync());
        }
    }

    [Fact]
    public async Task A_write_waits_for_another_connections_lock_while_reads_go_on()
    {
        using var table = new SqliteTableStore(FilePath, TimeSpan.FromMinutes(1));
        using var other = new SqliteDatabase(FilePath, create: false);
        other.Execute("BEGIN IMMEDIATE");

        var writing = table.WriteAsync(Put("a"));
        Assert.Null(await table.GetAsync("a"));
        Assert.False(writing.IsCompleted);

        other.Execute("COMMIT");
        Assert.True((await writing).Applied);
    }

    [Fact]
    public async Task A_lock_that_stays_makes_the_store_unavailable_until_it_goes()
    {
        using var table = new SqliteTableStore(FilePath, TimeSpan.FromMilliseconds(50));
        using var other = new SqliteDatabase(FilePath, create: false);
        other.Execute("BEGIN IMMEDIATE");

        await Assert.ThrowsAsync<StoreUnavailableException>(() => table.WriteAsync(Insert("a")));
        await Assert.ThrowsAsync<StoreUnavailableException>(() => table.AnnotateAsync(Home, "a", "note").AsTask());

        other.Execute("COMMIT");
        Assert.True((await table.WriteAsync(Insert("a"))).Applied);
    }

    [Fact]
    public async Task Many_readers_never_see_half_a_batch()
    {
        using var table = new SqliteTableStore(FilePath);
        await table.WriteAsync(Put("a", "0"), Put("b", "0"));

        await Parallel.ForAsync(0, 2000, new ParallelOptions { MaxDegreeOfParallelism = 24 }, async (turn, _) =>
        {
            if (turn % 50 == 0)
            {
                await table.WriteAsync(Put("a", $"{turn}"), Put("b", $"{turn}"));
            }

            var rows = (await table.ScanAsync(Everything, 2)).Rows;
            Assert.Equal(rows[0].Value, rows[1].Value);
        });
    }

    [Fact]
    public async Task A_scan_stops_once_it_holds_a_page_of_bytes()
    {
        using var table = new SqliteTableStore(FilePath);
        var keys = await table.FillAsync(12, new string('x', TableLimits.ValueBytes));

        var page = await table.ScanAsync(Everything, 100);

        Assert.Equal(keys[..10], page.Keys());
        Assert.True(page.HasMore);
    }

    [Fact]
    public async Task A_closed_store_refuses_calls()
    {
        var table = new SqliteTableStore(FilePath);
        table.Dispose();
        table.Dispose();

        await Assert.ThrowsAsync<ObjectDisposedException>(() => table.GetAsync("a"));
        await Assert.ThrowsAsync<ObjectDisposedException>(() => table.WriteAsync(Put("a")));
    }

    [Theory]
    [InlineData("x")]
    [InlineData("name,email\nAda,ada@example.com\n")]
    public void A_file_that_is_not_a_database_is_left_alone(string text)
    {
        File.WriteAllText(FilePath, text);

        AssertRefusedUntouched("not a SQLite database");
    }

    [Theory]
    [InlineData("CREATE TABLE songs (title)")]
    [InlineData("PRAGMA application_id = 7")]
    public void Another_programs_database_is_left_alone(string sql)
    {
        Execute(sql);

        AssertRefusedUntouched("another program's database");
    }

    [Fact]
    public void A_newer_layout_is_left_alone()
    {
        new SqliteTableStore(FilePath).Dispose();
        Execute("PRAGMA user_version = 2");

        AssertRefusedUntouched("newer layout (2)");
    }

    [Fact]
    public void A_path_that_cannot_be_a_file_is_named_in_the_error()
    {
        File.WriteAllText(FilePath, "");

        AssertRefused(folder.Path, "cannot be written");
        AssertRefused(Path.Join(FilePath, "inside.db"), "cannot be written");
    }

    private static void AssertRefused(string path, string reason)
    {
        var error = Assert.Throws<InvalidOperationException>(() => new SqliteTableStore(path));
        Assert.Contains(path, error.Message);
        Assert.Contains(reason, error.Message);
    }

    private void AssertRefusedUntouched(string reason)
    {
        var before = File.ReadAllBytes(FilePath);
        AssertRefused(FilePath, reason);
        Assert.Equal(before, File.ReadAllBytes(FilePath));
    }

    private void Execute(string sql)
    {
        using var database = new SqliteDatabase(FilePath, create: true);
        database.Execute(sql);
    }
}
