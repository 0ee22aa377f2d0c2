using Microsoft.Extensions.DependencyInjection;
using Relate.Engine;
using Relate.Events;
using Relate.Housekeeping;
using Relate.Idempotency;
using Relate.Storage;
using Relate.Tests.Events;
using Relate.Workspaces;

namespace Relate.Tests.Housekeeping;

public sealed class HousekeeperTests
{
    private static readonly TimeSpan PastRetention = TimeSpan.FromDays(31);

    private readonly Journal seen = new();

    [Fact]
    public async Task Old_commits_are_trimmed_with_their_parts_and_leases_but_never_the_latest()
    {
        await using var bench = await EventBench.StartAsync();
        var app = bench.NewInstance();
        app.Hooks.For<Deal>().OnCreated("note", (e, _) => seen.NoteAsync(e.Id));
        await app.Db.BatchAsync(batch =>
            Enumerable.Range(0, 3).ToList().ForEach(_ => batch.Set<Deal>().Create(new() { Title = new string('x', 200_000) })));
        await app.Db.Set<Person>().CreateAsync(new());
        await app.DeliverAsync();
        await app.KeepHouseAsync();
        Assert.Equal(3, (await bench.KeysAsync("log!")).Count);
        Assert.NotEmpty(await bench.KeysAsync("part!"));

        bench.Time.Advance(PastRetention);
        await app.KeepHouseAsync();

        Assert.Equal([RowKeys.Log(3)], await bench.KeysAsync("log!"));
        Assert.Empty(await bench.KeysAsync("part!"));
        Assert.Equal([EventKeys.Checkpoint], await bench.KeysAsync("events!"));
    }

    [Fact]
    public async Task The_log_is_kept_from_a_failed_event_on_until_that_is_discarded()
    {
        await using var bench = await EventBench.StartAsync(
            relate => relate.Services.Configure<EventOptions>(o => o.MaxAttempts = 1));
        var app = bench.NewInstance();
        app.Hooks.For<Deal>().OnCreated("broken", (_, _) => throw new InvalidOperationException());
        await app.NewDealAsync();
        await app.Db.Set<Person>().CreateAsync(new());
        await app.DeliverAsync();

        bench.Time.Advance(PastRetention);
        await app.KeepHouseAsync();
        Assert.Equal([RowKeys.Log(2), RowKeys.Log(3)], await bench.KeysAsync("log!"));

        await app.Get<FailedEvents>().DiscardAsync(app.Db.Session, (await app.FailuresAsync())[0].Id, default);
        await app.DeliverAsync();
        await app.KeepHouseAsync();
        Assert.Equal([RowKeys.Log(3)], await bench.KeysAsync("log!"));
    }

    [Fact]
    public async Task An_event_whose_watch_and_message_were_both_lost_is_delivered_before_its_commit_is_trimmed()
    {
        await using var bench = await EventBench.StartAsync();
        var app = bench.NewInstance();
        app.Hooks.For<Deal>().OnCreated("note", (e, _) => seen.NoteAsync(e.Id));
        await app.NewDealAsync();
        await app.Db.Set<Person>().CreateAsync(new());
        await LoseAsync(bench, "watch!");
        await app.KeepHouseAsync();
        await LoseAsync(bench, "queue!");

        bench.Time.Advance(PastRetention);
        await app.KeepHouseAsync();
        await app.DeliverAsync();

        Assert.Single(seen);
    }

    [Fact]
    public async Task Abandoned_intents_and_expired_idempotency_keys_are_cleared()
    {
        await using var bench = await EventBench.StartAsync();
        var (victim, app) = (bench.NewInstance(), bench.NewInstance());
        await app.Db.Session.WriteAsync(
            work => IdempotentReplies.RunOnceAsync(work, "key", "hash", () => new("{}"u8.ToArray())), default);
        victim.Table.OnCall = call =>
            new(call is { Key: RowKeys.Head, Writes: not null } ? TableFault.DeathBefore : TableFault.None);
        await Assert.ThrowsAsync<StoreUnavailableException>(() => victim.Db.BatchAsync(batch =>
            Enumerable.Range(0, 3).ToList().ForEach(_ => batch.Set<Deal>().Create(new() { Title = new string('x', 200_000) }))));
        await app.KeepHouseAsync();
        Assert.Single(await bench.KeysAsync("intent!"));
        Assert.Single(await bench.KeysAsync("r!_reply!"));

        bench.Time.Advance(TimeSpan.FromDays(2));
        await app.KeepHouseAsync();

        Assert.Empty(await bench.KeysAsync("intent!"));
        Assert.Empty(await bench.KeysAsync("part!"));
        Assert.Empty(await bench.KeysAsync("r!_reply!"));
    }

    [Fact]
    public async Task A_new_index_is_built_by_the_next_sweep_without_waiting_for_a_round()
    {
        await using var bench = await EventBench.StartAsync();
        var old = bench.NewInstance();
        await old.Db.Set<Person>().CreateAsync(new() { Name = "Ada" });
        await old.Get<Sweeper>().RunAsync(default);
        var app = bench.NewInstance(
            schema: EventBench.Schema.Replace("\"person\": {", "\"person\": {\"indexes\": [[\"name\"]],"));
        Assert.True(await IsBuildingAsync(app.Db.Session));

        await app.Get<Sweeper>().RunAsync(default);

        Assert.False(await IsBuildingAsync(app.Db.Session));

        static ValueTask<bool> IsBuildingAsync(Session session) =>
            session.ReadAsync(work => ValueTask.FromResult(work.Catalog.Stored.Building.Any()), default);
    }

    [Fact]
    public async Task Each_workspace_is_visited_once_a_day_despite_a_failing_chore_and_idle_ones_cost_a_sweep_nothing()
    {
        await using var bench = await EventBench.StartAsync(relate => relate
            .AddChore(new Chore("fail", (_, _) => throw new InvalidOperationException()))
            .AddChore(new Chore("take note", (session, _) => seen.NoteAsync(session.WorkspaceName)))
            .AddHooks(hooks => hooks.For<Deal>().OnCreated("any", (_, _) => Task.CompletedTask)));
        var app = bench.NewInstance();
        foreach (var number in Enumerable.Range(0, 20))
        {
            var session = await WorkspaceLifecycle.CreateAsync(app.Db.Session.Engine, $"w{number}", default);
            await new RelateDatabase(session).Set<Deal>().CreateAsync(new() { Title = "A" });
        }

        bench.Time.Advance(TimeSpan.FromMinutes(10));
        await app.Get<Sweeper>().RunAsync(default);
        await app.DeliverAsync();
        var before = app.Table.Calls;
        await app.Get<Sweeper>().RunAsync(default);
        Assert.Equal((3, 21), (app.Table.Calls - before, seen.Count));

        bench.Time.Advance(TimeSpan.FromDays(1));
        await app.Get<Sweeper>().RunAsync(default);
        Assert.Equal(42, seen.Count);
    }

    private static async Task LoseAsync(EventBench bench, string prefix) =>
        await bench.Store.OpenTable().WriteAsync("_work", [RowWrite.Delete((await bench.KeysAsync(prefix, "_work")).Single())]);
}
