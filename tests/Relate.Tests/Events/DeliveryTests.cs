using Microsoft.Extensions.DependencyInjection;
using Relate.Engine;
using Relate.Events;
using Relate.Storage;

namespace Relate.Tests.Events;

public sealed class DeliveryTests
{
    private readonly Journal seen = new();

    [Theory]
    [InlineData(nameof(TableFault.DeathBefore))]
    [InlineData(nameof(TableFault.DeathAfter))]
    [InlineData(nameof(TableFault.Resent))]
    public async Task Whichever_storage_call_goes_wrong_an_event_is_handled_within_a_minute_and_a_finished_handler_not_again(
        string name)
    {
        await using var bench = await EventBench.StartAsync(relate => relate.AddHooks(hooks =>
            hooks.For<Deal>().OnCreated("note", (e, _) => seen.NoteAsync(e.Record.Title!))));
        var survivor = bench.NewInstance();
        await survivor.Db.Set<Person>().CreateAsync(new());

        for (var (step, isReached) = (1, true); isReached; step++)
        {
            var (victim, title, fatal) = (bench.NewInstance(), $"deal {step}", step);
            victim.Table.OnCall = call => new(call.Number == fatal ? Enum.Parse<TableFault>(name) : TableFault.None);
            await Record.ExceptionAsync(async () =>
            {
                await victim.NewDealAsync(title);
                await victim.DeliverAsync();
            });
            isReached = victim.Table.Calls >= step;
            var ranBefore = seen.Count(entry => entry == title);
            var wasUnfinished = (await LeasesAsync(survivor)).Any(lease => lease.Status == LeaseStatus.Processing);

            for (var tick = 0; tick < 2; tick++)
            {
                bench.Time.Advance(TimeSpan.FromSeconds(30));
                await survivor.DeliverAsync();
            }

            var stored = await survivor.Db.Set<Deal>().Where(deal => deal.Title == title).CountAsync();
            Assert.Equal(wasUnfinished ? ranBefore + 1 : stored, seen.Count(entry => entry == title));
            Assert.Empty(await bench.KeysAsync("queue!", "_work"));
        }

        Assert.InRange(seen.Distinct().Count(), 10, 100);
    }

    [Fact]
    public async Task A_failing_hook_backs_off_is_kept_as_failed_and_can_be_replayed_without_the_other_running_again()
    {
        await using var bench = await EventBench.StartAsync(
            relate => relate.Services.Configure<EventOptions>(o => o.MaxAttempts = 3));
        var (app, isBroken, start) = (bench.NewInstance(), true, bench.Time.GetUtcNow());
        app.Hooks.For<Deal>().OnCreated("sound", (_, _) => seen.NoteAsync("sound"));
        app.Hooks.For<Deal>().OnCreated("broken", async (e, _) =>
        {
            await seen.NoteAsync($"try {e.Attempt} at {(bench.Time.GetUtcNow() - start).TotalSeconds}");
            Assert.False(isBroken, "No luck.");
        });

        var deal = await app.NewDealAsync();
        for (var second = 0; second < 40; second++)
        {
            await app.DeliverAsync();
            bench.Time.Advance(TimeSpan.FromSeconds(1));
        }

        var failure = Assert.Single(await app.FailuresAsync());
        Assert.Equal(
            ("hook:broken", deal.Id, 3, "No luck."), (failure.Subscriber, failure.Subject, failure.Attempts, failure.Error));

        isBroken = false;
        Assert.True(await app.Get<FailedEvents>().ReplayAsync(app.Db.Session, failure.Id, default));
        await app.DeliverAsync();

        Assert.Equal(["sound", "try 1 at 0", "try 1 at 40", "try 2 at 2", "try 3 at 8"], seen.Sorted);
        Assert.Empty(await app.FailuresAsync());
    }

    [Fact]
    public async Task A_slow_handler_keeps_its_lease_until_it_times_out()
    {
        await using var bench = await EventBench.StartAsync(relate => relate
            .AddHooks(hooks => hooks.For<Deal>().OnCreated("slow", async (_, _) =>
            {
                await seen.NoteAsync("started");
                await new TaskCompletionSource().Task;
            }))
            .Services.Configure<EventOptions>(options => options.MaxAttempts = 1));
        var (app, other) = (bench.NewInstance(), bench.NewInstance());
        await app.NewDealAsync();
        var delivery = app.DeliverAsync();
        await Eventually.TrueAsync(() => !seen.IsEmpty);

        for (var beat = 0; beat < 6; beat++)
        {
            bench.Time.Advance(TimeSpan.FromSeconds(8));
            await Eventually.TrueAsync(async () => (await LeasesAsync(other))[0].Until > bench.Time.GetUtcNow().AddSeconds(20));
            await other.DeliverAsync();
        }

        Assert.Empty(await app.FailuresAsync());
        bench.Time.Advance(TimeSpan.FromMinutes(5));
        await delivery;

        Assert.Single(seen);
        Assert.Contains("HandlerTimeout", Assert.Single(await app.FailuresAsync()).Error);
    }

    [Fact]
    public async Task Every_event_of_a_commit_larger_than_a_batch_is_delivered_once_when_instances_race()
    {
        await using var bench = await EventBench.StartAsync(
            relate => relate.AddHooks(hooks => hooks.For<Person>().OnCreated("note", (e, _) => seen.NoteAsync(e.Id))),
            StoreKind.Tables);
        var instances = Enumerable.Range(0, 3).Select(_ => bench.NewInstance()).ToList();
        await instances[0].Db.BatchAsync(
            batch => Enumerable.Range(0, 40).ToList().ForEach(_ => batch.Set<Person>().Create(new())));

        await Task.WhenAll(instances.Select(app => app.DeliverAsync()));

        Assert.Equal((40, 40), (seen.Count, seen.Distinct().Count()));
    }

    [Theory]
    [InlineData("")]
    [InlineData("not json")]
    [InlineData("[]")]
    [InlineData("""{"workspace":"a/b","sequence":1}""")]
    [InlineData("""{"workspace":"default","sequence":1.5}""")]
    [InlineData("""{"workspace":"nowhere","sequence":1}""")]
    [InlineData("""{"workspace":"default","sequence":99}""")]
    public async Task A_message_that_makes_no_sense_is_set_aside_and_blocks_nothing(string body)
    {
        await using var bench = await EventBench.StartAsync();
        var app = bench.NewInstance();
        app.Hooks.For<Deal>().OnCreated("note", (_, _) => seen.NoteAsync("ran"));
        await app.Get<IEventQueue>().SendAsync([body], dueAt: null, default);

        await app.NewDealAsync();
        await app.DeliverAsync();

        Assert.Equal(body, Assert.Single(await app.FailuresAsync()).Message);
        Assert.Single(seen);
        Assert.Empty(await bench.KeysAsync("queue!", "_work"));
    }

    [Fact]
    public async Task A_message_that_the_broker_gave_up_on_lists_only_what_it_still_owes_and_only_once()
    {
        await using var bench = await EventBench.StartAsync();
        var app = bench.NewInstance();
        app.Hooks.For<Deal>().OnCreated("sound", (_, _) => seen.NoteAsync("sound"));
        app.Hooks.For<Deal>().OnCreated("broken", (_, _) => throw new InvalidOperationException());
        await app.NewDealAsync();
        await app.DeliverAsync();
        var message = new EventMessage(Workspace.DefaultName, (await app.Db.Session.ReadHeadAsync(default)).Sequence);

        foreach (var body in new[] { message.ToString(), message.ToString(), "nonsense" })
        {
            await app.Get<Dispatcher>().GiveUpAsync(body, "Expired.", default);
        }

        var failures = await app.FailuresAsync();
        Assert.Equal([null, "hook:broken"], failures.Select(failure => failure.Subscriber));
        Assert.Equal(("Expired.", 1), (failures[1].Error, failures[1].Attempts));
    }

    [Fact]
    public async Task A_workspace_whose_relay_met_an_outage_stays_noted()
    {
        var pending = new PendingRelays();
        pending.Note("acme");

        await Assert.ThrowsAsync<StoreUnavailableException>(
            () => pending.RunRoundAsync(_ => throw new StoreUnavailableException()));

        Assert.True(await pending.RunRoundAsync(_ => Task.FromResult(false)));
        Assert.False(await pending.RunRoundAsync(_ => Task.FromResult(false)));
    }

    [Fact]
    public async Task A_write_that_nothing_subscribes_to_is_one_call_and_leaves_nothing_to_deliver()
    {
        await using var bench = await EventBench.StartAsync();
        var app = bench.NewInstance();
        app.Hooks.For<Deal>().OnDeleted("other", (_, _) => Task.CompletedTask);
        await app.NewDealAsync();
        await app.NewDealAsync();
        var before = app.Table.Calls;

        await app.NewDealAsync();

        Assert.Equal(1, app.Table.Calls - before);
        Assert.Empty(await bench.KeysAsync("events!"));
        Assert.Empty(await bench.KeysAsync("watch!", "_work"));
    }

    private static ValueTask<List<LeaseState>> LeasesAsync(Instance app) =>
        new Ledger(app.Table, Workspace.DefaultName).ScanAsync<LeaseState>("events!lease!", default)
            .Select(row => row.Value).ToListAsync();
}
