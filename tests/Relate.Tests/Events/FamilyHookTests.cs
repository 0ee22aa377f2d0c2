using Relate.Tests.Migrations;

namespace Relate.Tests.Events;

public sealed class FamilyHookTests
{
    private static readonly string Schema = Deployments.Objects("""
        'person': { 'attributes': { 'name': 'text' } },
        'pilot': { 'extends': 'person', 'attributes': { 'licence': 'text' } },
        'ship': { 'attributes': {} },
        'remark': { 'attributes': { 'on': { 'type': 'ref', 'objects': ['person', 'ship'], 'onDelete': 'cascade' } } }
        """);

    private readonly Journal seen = new();

    [Fact]
    public async Task A_parents_hooks_hear_of_a_child_and_leave_its_own_attributes_alone()
    {
        await using var bench = await EventBench.StartAsync();
        var app = bench.NewInstance(schema: Schema);
        app.Hooks.For<Person>().OnCreating("shout", (e, _) =>
        {
            e.Record = e.Record with { Name = $"{e.Record.Name}!" };
            return Task.CompletedTask;
        });
        app.Hooks.For<Person>().OnCreated("any", (e, _) => seen.NoteAsync($"any {e.ObjectName} {e.Record.Name}"));
        app.Hooks.For("pilot").OnCreated("own", (e, _) => seen.NoteAsync($"own {e.Record["licence"]}"));

        await app.Db.Set("pilot").CreateAsync(new() { ["name"] = "Ada", ["licence"] = "B2" });
        await app.Db.Set<Person>().CreateAsync(new() { Name = "Bo" });
        await app.DeliverAsync();

        Assert.Equal(["any person Bo!", "any pilot Ada!", "own B2"], seen.Sorted);
    }

    [Fact]
    public async Task A_hook_can_be_for_one_target_of_a_polymorphic_ref_and_hears_of_its_cascade()
    {
        await using var bench = await EventBench.StartAsync();
        var app = bench.NewInstance(schema: Schema);
        app.Hooks.For("remark").Of("on", "person/x").OnDeleted("gone", (e, _) => seen.NoteAsync(e.Id));
        await app.Db.Set("pilot").CreateAsync(new() { Id = "x" });
        await app.Db.Set("ship").CreateAsync(new() { Id = "x" });
        await app.Db.Set("remark").CreateAsync(new() { Id = "hers", ["on"] = "person/x" });
        await app.Db.Set("remark").CreateAsync(new() { Id = "its", ["on"] = "ship/x" });

        await app.Db.Set<Person>().DeleteAsync("x");
        await app.Db.Set("ship").DeleteAsync("x");
        await app.DeliverAsync();

        Assert.Equal(["hers"], seen);
        Assert.Throws<ArgumentException>(() => app.Hooks.For("remark").Of("on", "x"));
    }

    [Fact]
    public async Task No_hook_runs_for_what_a_migration_creates_changes_or_removes()
    {
        await using var bench = await EventBench.StartAsync();
        var old = bench.NewInstance(schema: Schema);
        await old.Db.Set("pilot").CreateAsync(new() { ["name"] = "stays" });
        await old.Db.Set("pilot").CreateAsync(new() { ["name"] = "goes" });
        var app = bench.NewInstance(
            relate => relate.AddSteps("""
                {'op':'filter','object':'person','keep':{'name':'stays'}},
                {'op':'transform','object':'person','set':{'name':'changed'}},
                {'op':'createObject','object':'person','records':[{}]}
                """),
            Schema);
        var people = app.Hooks.For<Person>();
        people.OnCreating("all", (_, _) => seen.NoteAsync("creating"));
        people.OnUpdating("all", (_, _) => seen.NoteAsync("updating"));
        people.OnDeleting("all", (_, _) => seen.NoteAsync("deleting"));
        people.OnCreated("all", (_, _) => seen.NoteAsync("created"));
        people.OnUpdated("all", (_, _) => seen.NoteAsync("updated"));
        people.OnDeleted("all", (_, _) => seen.NoteAsync("deleted"));

        await app.Db.MigrateAsync();
        await app.Db.Set<Person>().CreateAsync(new());
        await app.DeliverAsync();

        Assert.Equal(["creating", "created"], seen);
        Assert.Equal(3, await app.Db.Set<Person>().CountAsync());
    }
}
