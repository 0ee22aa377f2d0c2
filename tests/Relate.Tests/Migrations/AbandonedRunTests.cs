using Relate.Events;
using Relate.Migrations;
using Relate.Storage;
using Relate.Tests.Events;

namespace Relate.Tests.Migrations;

/// <summary>What the timer does about a run, with nobody asking it to migrate.</summary>
public sealed class AbandonedRunTests
{
    private const string Step = "{'op':'rename','object':'deal','field':'title','to':'name'}";

    private static readonly string Renamed = EventBench.Schema.Replace("title", "name");

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task A_decided_run_is_finished_by_an_old_or_a_new_instance(bool isOld)
    {
        await using var bench = await EventBench.StartAsync();
        var old = await StockedAsync(bench);
        await DieAsync(bench, atWriteOf: RowKeys.Records("deal"));
        var next = Next(bench);
        await (isOld ? old : next).Get<Sweeper>().RunAsync(default);
        await Assert.ThrowsAsync<SchemaOutdatedException>(() => next.Db.Set("deal").GetAsync("d"));

        bench.Time.Advance(MigrationLease.Duration);
        await (isOld ? old : next).Get<Sweeper>().RunAsync(default);

        Assert.Equal("A", (await next.Db.Set("deal").GetAsync("d")).Get<string>("name"));
        Assert.True((await next.Db.PlanMigrationAsync()).IsEmpty);
    }

    [Fact]
    public async Task An_undecided_run_is_given_up_and_not_started_again()
    {
        await using var bench = await EventBench.StartAsync();
        var old = await StockedAsync(bench);
        await DieAsync(bench, atWriteOf: RowKeys.StagedPrefix, TableFault.DeathAfter);
        await Assert.ThrowsAsync<SchemaOutdatedException>(() => old.NewDealAsync());

        bench.Time.Advance(MigrationLease.Duration);
        await Next(bench).Get<Sweeper>().RunAsync(default);

        await old.NewDealAsync();
        Assert.Equal(2, await old.Db.Set<Deal>().Where(deal => deal.Title == "A").CountAsync());
        Assert.Empty(await bench.KeysAsync(RowKeys.StagedPrefix));
    }

    [Fact]
    public async Task A_slow_run_renews_its_lease_and_is_left_alone()
    {
        await using var bench = await EventBench.StartAsync();
        var old = await StockedAsync(bench);
        var (entered, released) = (new TaskCompletionSource(), new TaskCompletionSource());
        var slow = bench.NewInstance(relate => relate.AddMigration("001", steps => steps.Object("deal").Transform(deal =>
        {
            entered.TrySetResult();
            released.Task.Wait();
            deal["value"] = 7;
        })));
        var run = Task.Run(() => slow.Db.MigrateAsync());
        try
        {
            await Eventually.TrueAsync(() => entered.Task.IsCompleted);
            bench.Time.Advance(MigrationLease.Duration);
            await Eventually.TrueAsync(() => old.Db.Session.ReadAsync(MigrationLease.IsHeldAsync, default).AsTask());
            await old.Get<Sweeper>().RunAsync(default);
        }
        finally
        {
            released.SetResult();
        }

        await run;
        Assert.Equal(7, (await slow.Db.Set<Deal>().GetAsync("d")).Value);
    }

    /// <summary>The day's round is over by the time that it returns.</summary>
    private static async Task<Instance> StockedAsync(EventBench bench)
    {
        var app = bench.NewInstance();
        await app.Db.Set<Deal>().CreateAsync(new() { Id = "d", Title = "A" });
        await app.Get<Sweeper>().RunAsync(default);
        return app;
    }

    private static Instance Next(EventBench bench) => bench.NewInstance(relate => relate.AddSteps(Step), Renamed);

    private static async Task DieAsync(EventBench bench, string atWriteOf, TableFault fault = TableFault.DeathBefore)
    {
        var victim = Next(bench);
        victim.Table.OnCall = call => new(
            call.Writes?.Any(write => write.Key.StartsWith(atWriteOf, StringComparison.Ordinal)) is true
                ? fault
                : TableFault.None);
        await Assert.ThrowsAsync<StoreUnavailableException>(() => victim.Db.MigrateAsync());
    }
}
