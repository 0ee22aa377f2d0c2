using System.Text.Json;
using Microsoft.Extensions.DependencyInjection;
using Relate.Workspaces;

namespace Relate.Tests.Events;

public sealed class AfterHookTests
{
    private readonly Journal seen = new();

    [Fact]
    public async Task Hooks_hear_of_batches_cascades_and_cleared_refs()
    {
        await using var bench = await EventBench.StartAsync();
        var app = bench.NewInstance();
        app.Hooks.For<Deal>().OnCreated("made", (e, _) => seen.NoteAsync($"created {e.Record.Title}"));
        app.Hooks.For<Deal>().OnUpdated("changed", (e, _) => seen.NoteAsync(
            $"updated {JsonSerializer.Serialize(e.Changes)} from {e.Previous.Owner}"));
        app.Hooks.For("note").OnDeleted("gone", (e, _) => seen.NoteAsync($"deleted {e.Id} {e.Record["text"]}"));

        await app.Db.BatchAsync(batch =>
        {
            batch.Set<Person>().Create(new() { Id = "ada" });
            batch.Set<Deal>().Create(new() { Id = "d", Title = "A", Owner = "ada" });
            batch.Set<Note>().Create(new() { Id = "n", Text = "hi", Deal = "d" });
        });
        await app.Db.Set<Person>().DeleteAsync("ada");
        await app.Db.Set<Deal>().DeleteAsync("d");
        await app.DeliverAsync();

        Assert.Equal(["created A", "deleted n hi", """updated {"owner":null} from ada"""], seen.Sorted);
    }

    [Fact]
    public async Task A_hook_for_a_parent_hears_only_of_its_children_and_stops_when_removed()
    {
        await using var bench = await EventBench.StartAsync();
        var app = bench.NewInstance();
        var ada = await app.Db.Set<Person>().CreateAsync(new());
        var children = app.Hooks.For<Deal>().Of(deal => deal.Owner, ada.Id);
        var hook = children.OnCreated("ada", (e, _) => seen.NoteAsync(e.Record.Title!));
        children.OnUpdated("ada", (e, _) => seen.NoteAsync($"moved {e.Changed(deal => deal.Owner)}"));

        var hers = await app.NewDealAsync("hers", ada.Id);
        await app.NewDealAsync("other");
        await app.Db.Set<Deal>().UpdateAsync(hers with { Owner = null });
        await app.DeliverAsync();
        hook.Dispose();
        await app.NewDealAsync("late", ada.Id);
        await app.DeliverAsync();

        Assert.Equal(["hers", "moved True"], seen.Sorted);
        Assert.Throws<ArgumentException>(() => children.OnUpdated("ada", (_, _) => Task.CompletedTask));
        Assert.True(app.Hooks.Remove("ada"));
        Assert.False(app.Hooks.Remove("ada"));
    }

    [Fact]
    public async Task A_class_is_made_from_the_services_for_each_event_that_it_handles()
    {
        await using var bench = await EventBench.StartAsync(relate =>
            relate.AddHooks(hooks => hooks.For<Deal>().Add<Greeter>()).Services.AddScoped(_ => seen));
        var app = bench.NewInstance();

        await app.NewDealAsync();
        await app.DeliverAsync();

        Assert.Equal(["creating A", "created A"], seen);
    }

    [Fact]
    public async Task A_chain_of_hooks_ends_after_five_whichever_instances_run_them()
    {
        await using var bench = await EventBench.StartAsync(relate => relate.AddHooks(hooks => hooks.For<Deal>()
            .OnCreated("again", (e, token) => e.Database.Set<Deal>().CreateAsync(new() { Title = "B" }, token))));
        await bench.NewInstance().NewDealAsync();

        for (var round = 0; round < 8; round++)
        {
            await bench.NewInstance().DeliverAsync();
        }

        Assert.Equal(6, (await bench.KeysAsync("r!deal!")).Count);
    }

    [Fact]
    public async Task An_event_stays_in_its_workspace()
    {
        await using var bench = await EventBench.StartAsync();
        var app = bench.NewInstance();
        app.Hooks.For<Deal>().OnCreated("note", (e, token) => e.Database.Set<Note>().CreateAsync(new() { Deal = e.Id }, token));
        var acme = new RelateDatabase(await WorkspaceLifecycle.CreateAsync(app.Db.Session.Engine, "acme", default));

        await acme.Set<Deal>().CreateAsync(new() { Title = "A" });
        await app.DeliverAsync();

        Assert.Single(await bench.KeysAsync("r!note!", "acme"));
        Assert.Empty(await bench.KeysAsync("r!note!"));
    }

    private sealed class Greeter(Journal journal) : IHook<RecordCreating<Deal>>, IHook<RecordCreated<Deal>>
    {
        public Task HandleAsync(RecordCreating<Deal> e, CancellationToken cancellationToken) =>
            journal.NoteAsync($"creating {e.Record.Title}");

        public Task HandleAsync(RecordCreated<Deal> e, CancellationToken cancellationToken) =>
            journal.NoteAsync($"created {e.Record.Title}");
    }
}
