using Microsoft.Extensions.DependencyInjection;
using Relate.Events;

namespace Relate.Tests.Events;

/// <summary>An event is given to an instance that lacks a hook which the writer had.</summary>
public sealed class MissingHookTests
{
    private readonly Journal seen = new();

    [Fact]
    public async Task It_waits_for_an_instance_that_has_the_hook_and_the_other_hooks_run_once()
    {
        await using var bench = await EventBench.StartAsync(
            relate => relate.AddHooks(hooks => hooks.For<Deal>().OnCreated("old", (_, _) => seen.NoteAsync("old"))));
        var (older, newer) = (bench.NewInstance(), bench.NewInstance());
        newer.Hooks.For<Deal>().OnCreated("new", (_, _) => seen.NoteAsync("new"));
        await newer.NewDealAsync();

        await older.DeliverAsync();
        bench.Time.Advance(TimeSpan.FromSeconds(2));
        await newer.DeliverAsync();

        Assert.Equal(["old", "new"], seen);
        Assert.Empty(await bench.KeysAsync("queue!", "_work"));
    }

    [Fact]
    public async Task It_is_kept_as_failed_with_its_commit_until_such_an_instance_replays_it()
    {
        await using var bench = await EventBench.StartAsync(
            relate => relate.Services.Configure<EventOptions>(options => options.MaxAttempts = 1));
        var (bare, app) = (bench.NewInstance(), bench.NewInstance());
        app.Hooks.For<Deal>().OnCreated("note", (e, _) => seen.NoteAsync(e.Id));
        var deal = await app.NewDealAsync();
        await app.Db.Set<Person>().CreateAsync(new());

        await bare.DeliverAsync();
        bench.Time.Advance(TimeSpan.FromDays(31));
        await bare.KeepHouseAsync();
        await bare.DeliverAsync();
        await bare.KeepHouseAsync();
        var failure = Assert.Single(await app.FailuresAsync());
        await app.Get<FailedEvents>().ReplayAsync(app.Db.Session, failure.Id, default);
        await app.DeliverAsync();

        Assert.Contains("has no hook \"note\"", failure.Error, StringComparison.Ordinal);
        Assert.Equal([deal.Id], seen);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task It_is_dropped_if_the_instance_has_removed_the_hook(bool hadIt)
    {
        await using var bench = await EventBench.StartAsync();
        var (app, later) = (bench.NewInstance(), bench.NewInstance());
        var hook = app.Hooks.For<Deal>().OnCreated("note", (e, _) => seen.NoteAsync(e.Id));
        await app.NewDealAsync();

        hook.Dispose();
        later.Hooks.Remove("note");
        await (hadIt ? app : later).DeliverAsync();

        Assert.Empty(seen);
        Assert.Empty(await bench.KeysAsync("queue!", "_work"));
    }
}
