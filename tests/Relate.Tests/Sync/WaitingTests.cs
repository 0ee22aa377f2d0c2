using Microsoft.Extensions.Time.Testing;
using Relate.Sync;

namespace Relate.Tests.Sync;

/// <summary>The feed runs on a clock that the test moves, so these hold however slow the machine is.</summary>
public sealed class WaitingTests
{
    private const string Schema = """{ "objects": { "task": { "attributes": {} } } }""";

    private static readonly TimeSpan Step = TimeSpan.FromMilliseconds(100);
    private static readonly TimeSpan Wait = TimeSpan.FromSeconds(25);

    private readonly FakeTimeProvider clock = new();

    [Fact]
    public async Task Two_hundred_idle_readers_cost_at_most_four_calls_a_second_and_all_hear_of_another_instances_change()
    {
        await using var writer = await TestApp.StartAsync(Schema);
        var store = new InterceptedTable(writer.Store);
        await using var app = writer.Another(configure: store.AddTo);
        var feed = new ChangeFeed(clock, default);
        await writer.CreateAsync("task");
        var query = await CaughtUpAsync(app);
        var readers = new List<Task<FeedPage>>();
        var (callsBefore, started) = (store.Calls, clock.GetUtcNow());

        // They arrive at different times, so their waits also end, and begin again, at different times.
        for (var step = 0; step < 400; step++)
        {
            readers.AddRange(step < 200 ? [KeepWaitingAsync(feed, app, query)] : []);
            await AdvanceAsync();
        }

        Assert.InRange((store.Calls - callsBefore) / (clock.GetUtcNow() - started).TotalSeconds, 0.1, 4);
        var created = await writer.CreateAsync("task");
        callsBefore = store.Calls;
        await AdvanceUntilAsync(Task.WhenAll(readers));
        Assert.All(await Task.WhenAll(readers), page => Assert.Equal(created.Id, Assert.Single(page.Changes).Id));
        Assert.InRange(store.Calls - callsBefore, 2, 100);
    }

    [Fact]
    public async Task A_change_on_another_instance_arrives_within_a_second()
    {
        await using var app = await TestApp.StartAsync(Schema);
        await using var other = app.Another();
        var waiting = new ChangeFeed(clock, default).WaitAsync(app.Session, await CaughtUpAsync(app), Wait, default);

        await other.CreateAsync("task");
        clock.Advance(TimeSpan.FromSeconds(0.5));

        Assert.Single((await waiting).Changes);
    }

    [Fact]
    public async Task A_wait_ends_empty_when_its_time_is_up_and_moves_past_what_is_not_carried()
    {
        await using var app = await TestApp.StartAsync(
            """{ "objects": { "task": { "attributes": {} }, "note": { "attributes": {} } } }""");
        var query = await CaughtUpAsync(app);
        var started = clock.GetUtcNow();
        var waiting = new ChangeFeed(clock, default).WaitAsync(app.Session, query, TimeSpan.FromSeconds(3), default).AsTask();

        await app.CreateAsync("note");
        await AdvanceUntilAsync(waiting);

        var page = await waiting;
        Assert.True(clock.GetUtcNow() - started >= TimeSpan.FromSeconds(3));
        Assert.False(page.HasNews);
        Assert.NotEqual(query.Since, page.Next);
    }

    [Fact]
    public async Task A_shutdown_ends_a_wait_at_the_next_poll()
    {
        await using var app = await TestApp.StartAsync(Schema);
        using var stopping = new CancellationTokenSource();
        var waiting = new ChangeFeed(clock, stopping.Token).WaitAsync(app.Session, await CaughtUpAsync(app), Wait, default);

        await stopping.CancelAsync();
        clock.Advance(HeadPoll.Interval);

        Assert.False((await waiting).HasNews);
    }

    private static async Task<FeedQuery> CaughtUpAsync(TestApp app)
    {
        var query = new FeedQuery(FeedQuery.Now, Limit: 10) { Objects = ["task"] };
        return query with { Since = (await ChangeFeed.ReadAsync(app.Session, query, default)).Next };
    }

    private static async Task<FeedPage> KeepWaitingAsync(ChangeFeed feed, TestApp app, FeedQuery query)
    {
        var page = await feed.WaitAsync(app.Session, query, Wait, default);
        return page.HasNews ? page : await KeepWaitingAsync(feed, app, query with { Since = page.Next });
    }

    private Task AdvanceUntilAsync(Task done) => Eventually.TrueAsync(() =>
    {
        clock.Advance(Step);
        return done.IsCompleted;
    });

    private Task AdvanceAsync()
    {
        clock.Advance(Step);
        return Task.Delay(1);
    }
}
