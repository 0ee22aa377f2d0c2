using System.Diagnostics;
using System.Text;
using CsCheck;
using Relate.Engine;
using Relate.Storage;

namespace Relate.Tests.Storage;

public sealed class CacheTests : IAsyncLifetime
{
    private const string Schema = """{"objects": {"note": {"attributes": {"text": "text"}}}}""";

    private TestApp other = null!;
    private InterceptedTable table = null!;
    private TestApp app = null!;

    public async ValueTask InitializeAsync()
    {
        other = await TestApp.StartAsync(Schema);
        await other.CreateAsync("note", ["""{"id": "a", "text": "old"}""", """{"id": "b"}"""]);
        table = new InterceptedTable(other.Store);
        app = other.Another(configure: table.AddTo);
        await app.FindAsync("note", "a");
    }

    [Fact]
    public async Task Cached_pages_agree_with_the_store_after_any_commit()
    {
        KeyRange[] ranges = [KeyRange.StartingWith("t!"), KeyRange.StartingWith("t!1!"), new("t!0!2", "t!1!3")];
        var change = Gen.Select(Gen.Int[0, 2], Gen.Int[0, 4], Gen.Int[0, 2], (group, row, value) => ($"t!{group}!{row}", value));

        await change.Array[1, 4].Select(Gen.Bool).CheckAsync(120, async commit =>
        {
            await (commit.Item2 ? app : other).WriteAsync(async work =>
            {
                foreach (var (key, value) in commit.Item1)
                {
                    var after = value == 0 ? null : Encoding.UTF8.GetBytes($"{value}");
                    work.Transaction.Write(key, await work.Transaction.GetAsync(key), after);
                }
            });

            foreach (var (range, limit) in ranges.SelectMany(range => new[] { (range, 1), (range, 3), (range, 20) }))
            {
                var page = await app.ReadAsync(work => work.Transaction.ScanAsync(range, limit));
                var stored = await table.ScanAsync(Workspace.DefaultName, range, limit, default);

                Assert.Equal(
                    stored.Rows.Select(row => (row.Key, row.Value[0])), page.Rows.Select(row => (row.Key, row.Value[0])));
                Assert.True(page.Rest is { } rest ? rest == range.After(page.Rows[^1].Key) : !stored.HasMore);
            }
        });
    }

    [Theory]
    [InlineData(1, 1)]
    [InlineData(10, 2)]
    public async Task A_page_follows_commits_unless_nobody_reads_it(int commits, int calls)
    {
        await app.WalkAsync(app.Query("note"));
        for (var number = 0; number < commits; number++)
        {
            await app.CreateAsync("note");
        }

        var before = table.Calls;

        Assert.Equal(2 + commits, (await app.WalkAsync(app.Query("note"))).Count);
        Assert.Equal(calls, table.Calls - before);
    }

    [Fact]
    public void A_page_that_a_large_commit_fills_takes_no_more_memory_than_its_limit_needs()
    {
        var page = new FetchedPage(KeyRange.StartingWith("t!"), 2, new RowPage([], HasMore: false));
        var entry = Inserting(10_000, [1]);
        var before = GC.GetAllocatedBytesForCurrentThread();

        var after = page.After(entry);

        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 10_000);
        Assert.Equal(["t!00000", "t!00001"], after!.Rows.Select(row => row.Key));
        Assert.Equal(page.Range.After("t!00001"), after.Rest);
    }

    [Fact]
    public void A_page_does_not_grow_past_the_bytes_of_a_scan()
    {
        var page = new FetchedPage(KeyRange.StartingWith("t!"), 100, new RowPage([], HasMore: false));
        var value = new byte[TableLimits.PageBytes / 16];

        Assert.NotNull(page.After(Inserting(16, value)));
        Assert.Null(page.After(Inserting(17, value)));
    }

    [Fact]
    public void A_full_cache_takes_a_page_the_second_time_that_it_is_read()
    {
        var cache = new RowCache(new CacheBudget(maxBytes: 40_000));
        var page = new FetchedPage(KeyRange.StartingWith("t!"), 1, new RowPage([new("t!1", new byte[2000], "1", null)], false));
        for (var number = 0; number < 200; number++)
        {
            cache.Add($"r!note!{number}", null);
        }

        cache.Add(page);
        Assert.False(cache.TryGet(page.Range, page.Limit, out _));
        cache.Add(page);
        Assert.True(cache.TryGet(page.Range, page.Limit, out _));
    }

    [Fact]
    public async Task A_head_read_that_began_after_a_request_arrived_serves_its_first_read_only()
    {
        var request = Arrive();
        await app.FindAsync("note", "a");
        var before = table.Calls;

        Assert.Equal(("old", 0), (await TextAsync(request), table.Calls - before));
        await other.UpdateAsync("note", "a", """{"text": "new"}""");
        Assert.Equal("new", await TextAsync(request));
    }

    [Fact]
    public async Task A_head_read_that_began_before_a_request_arrived_does_not_serve_it()
    {
        var (started, release) = (new TaskCompletionSource(), new TaskCompletionSource());
        table.OnCall = async _ =>
        {
            started.TrySetResult();
            await release.Task;
            return TableFault.None;
        };
        var earlier = app.FindAsync("note", "a");
        await started.Task;
        var request = Arrive();
        release.SetResult();
        await earlier;
        var before = table.Calls;

        Assert.Equal(("old", 1), (await TextAsync(request), table.Calls - before));
    }

    [Fact]
    public async Task A_request_that_reads_the_store_checks_the_head_after_that()
    {
        var request = Arrive();
        await app.FindAsync("note", "a");
        await other.WriteAsync(async work =>
        {
            await work.Writer.UpdateAsync("a", other.Input("note", """{"text": "new"}"""));
            await work.Writer.UpdateAsync("b", other.Input("note", """{"text": "new"}"""));
        });

        var texts = await request.ReadAsync(async work => (await TextAsync(work, "a"), await TextAsync(work, "b")), default);

        Assert.Equal(("new", "new"), texts);
    }

    public async ValueTask DisposeAsync()
    {
        await app.DisposeAsync();
        await other.DisposeAsync();
    }

    private static LogEntry Inserting(int rows, byte[] value)
    {
        var changes = Enumerable.Range(0, rows).Select(number => new RowChange($"t!{number:D5}", null, value));
        return new LogEntry("id", default, [new([.. changes], LoggedTransaction.NoTags, LoggedTransaction.NoRecounts)]);
    }

    /// <summary>The clock ticks on either side of the arrival, so that no head read ties with it.</summary>
    private Session Arrive()
    {
        var session = app.Session;
        session.Cost.ArrivedAt = NextTick();
        NextTick();
        return session;

        static long NextTick()
        {
            var now = Stopwatch.GetTimestamp();
            SpinWait.SpinUntil(() => Stopwatch.GetTimestamp() > now);
            return now + 1;
        }
    }

    private async Task<string> TextAsync(Session request) => await request.ReadAsync(work => TextAsync(work, "a"), default);

    private async ValueTask<string> TextAsync(UnitOfWork work, string id) =>
        (await work.Reader.GetAsync(app["note"], id))[app["note"].RequireField("text")].Text;
}
