using Relate.Users;

namespace Relate.Tests.Events;

public sealed class BeforeHookTests
{
    [Fact]
    public async Task A_hook_can_supply_a_required_attribute_and_what_it_leaves_is_validated()
    {
        await using var bench = await EventBench.StartAsync();
        var app = bench.NewInstance();
        app.Hooks.For<Deal>().OnCreating("title", async (e, token) =>
            e.Record = e.Record with { Title = $"Deal {await e.Data.Set<Deal>().CountAsync(token) + 1}" });
        app.Hooks.For<Deal>().OnUpdating("wipe", (e, _) => Task.FromResult(e.Record = e.Record with { Title = null }));

        await app.Db.Set<Deal>().CreateAsync(new());
        var second = await app.Db.Set<Deal>().CreateAsync(new());
        var error = await Assert.ThrowsAsync<RecordValidationException>(
            () => app.Db.Set<Deal>().UpdateAsync(second with { Value = 1 }));

        Assert.Equal("Deal 2", second.Title);
        Assert.Equal("title", error.Field);
    }

    [Fact]
    public async Task A_hook_sees_the_defaults()
    {
        await using var bench = await EventBench.StartAsync();
        var app = bench.NewInstance(
            schema: """{"objects": {"task": {"attributes": {"state": {"type": "text", "default": "new"}}}}}""");
        app.Hooks.For("task")
            .OnCreating("shout", (e, _) => Task.FromResult(e.Record = e.Record.With("state", $"{e.Record["state"]}!")));

        Assert.Equal("new!", (await app.Db.Set("task").CreateAsync(new()))["state"]);
    }

    [Fact]
    public async Task A_refusal_deep_in_a_cascade_stops_the_whole_delete()
    {
        await using var bench = await EventBench.StartAsync();
        var app = bench.NewInstance();
        app.Hooks.For<Note>().OnDeleting("keep", (e, _) =>
        {
            e.Refuse($"Keep {e.Record.Text}.", "text");
            return Task.CompletedTask;
        });
        var deal = await app.NewDealAsync();
        await app.Db.Set<Note>().CreateAsync(new() { Text = "this", Deal = deal.Id });

        var error = await Assert.ThrowsAsync<RecordValidationException>(() => app.Db.Set<Deal>().DeleteAsync(deal.Id));

        Assert.Equal("Keep this.", error.Message);
        Assert.NotNull(await app.Db.Set<Deal>().FindAsync(deal.Id));
    }

    [Fact]
    public async Task A_hook_sees_a_ref_being_cleared_and_cannot_keep_it()
    {
        await using var bench = await EventBench.StartAsync();
        var app = bench.NewInstance();
        app.Hooks.For<Deal>().OnUpdating("cling", (e, _) => Task.FromResult(e.Record = e.Previous with { Title = "Orphan" }));
        var ada = await app.Db.Set<Person>().CreateAsync(new());
        var deal = await app.NewDealAsync(owner: ada.Id);

        await app.Db.Set<Person>().DeleteAsync(ada.Id);

        Assert.True(await app.Db.Set<Deal>().GetAsync(deal.Id) is { Title: "Orphan", Owner: null });
    }

    [Fact]
    public async Task Input_that_the_class_cannot_hold_is_refused_rather_than_let_past_the_hook()
    {
        await using var bench = await EventBench.StartAsync();
        var app = bench.NewInstance();
        app.Hooks.For<Deal>().OnCreating("any", (_, _) => Task.CompletedTask);

        await Assert.ThrowsAsync<RecordValidationException>(
            () => app.Db.Set("deal").CreateAsync(new() { ["title"] = "A", ["value"] = 1.5m }));
    }

    [Fact]
    public async Task A_hook_that_trips_over_a_missing_attribute_gives_the_refusal_that_validation_would()
    {
        await using var bench = await EventBench.StartAsync();
        var app = bench.NewInstance();
        app.Hooks.For<Deal>().OnCreating(
            "tidy", (e, _) => Task.FromResult(e.Record = e.Record with { Title = e.Record.Title!.Trim() + e.Record.Value!.Value }));

        var refusal = await Assert.ThrowsAsync<RecordValidationException>(() => app.Db.Set<Deal>().CreateAsync(new()));

        Assert.Equal("title is required.", refusal.Message);
        Assert.IsType<NullReferenceException>(refusal.InnerException);

        // The value is optional, so here the hook is at fault.
        await Assert.ThrowsAsync<InvalidOperationException>(() => app.NewDealAsync());
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task A_hook_that_follows_a_bad_ref_gives_the_refusal_that_the_ref_would(bool gets)
    {
        await using var bench = await EventBench.StartAsync();
        var app = bench.NewInstance();
        app.Hooks.For<Deal>().OnCreating("name", async (e, token) =>
        {
            var people = e.Data.Set<Person>();
            var owner = gets ? await people.GetAsync(e.Record.Owner!, token) : await people.FindAsync(e.Record.Owner!, token);
            e.Record = e.Record with { Title = owner!.Name };
        });

        var refusal = await Assert.ThrowsAsync<RefNotFoundException>(() => app.NewDealAsync(owner: "nobody"));

        Assert.Equal("owner", refusal.Field);
    }

    [Theory]
    [InlineData("unseen")]
    [InlineData("nobody")]
    public async Task A_hook_that_trips_answers_alike_for_a_missing_record_and_one_that_the_caller_may_not_see(string owner)
    {
        await using var bench = await EventBench.StartAsync();
        var app = bench.NewInstance(schema: $$"""{{EventBench.Schema[..^1]}}, "access": {"roles": {"seller": ["deal.*"]} } }""");
        await app.Db.Set<Person>().CreateAsync(new() { Id = "unseen" });
        app.Hooks.For<Deal>().OnCreating("trip", (e, _) => Task.FromResult(e.Record.Value!.Value));
        var secret = KeySecret.Generate();
        await app.Db.Session.WriteAsync(work => new KeyStore(work).CreateAsync(secret, ["seller"]), default);
        var seller = new RelateDatabase(app.Db.Session.Engine.Open(new KeyCaller(secret)));

        var refusal = await Assert.ThrowsAsync<RefNotFoundException>(
            () => seller.Set<Deal>().CreateAsync(new() { Title = "A", Owner = owner }));

        Assert.Equal("owner", refusal.Field);
    }

    [Fact]
    public async Task A_record_that_a_hook_misses_is_not_taken_for_the_one_being_deleted()
    {
        await using var bench = await EventBench.StartAsync();
        var app = bench.NewInstance();
        app.Hooks.For<Deal>().OnDeleting("check", (e, token) => e.Data.Set<Person>().GetAsync("auditor", token));
        var deal = await app.NewDealAsync();

        var refusal = await Assert.ThrowsAsync<RefNotFoundException>(() => app.Db.Set<Deal>().DeleteAsync(deal.Id));

        Assert.Contains("auditor", refusal.Message);
    }

    [Fact]
    public async Task A_hook_cannot_write_other_records()
    {
        await using var bench = await EventBench.StartAsync();
        var app = bench.NewInstance();
        app.Hooks.For<Deal>().OnCreating("data", (e, token) => e.Data.Set<Note>().CreateAsync(new(), token));
        app.Hooks.For<Person>().OnCreating("database", (_, token) => app.Db.Set<Note>().CreateAsync(new(), token));

        await Assert.ThrowsAsync<InvalidOperationException>(() => app.NewDealAsync());
        await Assert.ThrowsAsync<InvalidOperationException>(() => app.Db.Set<Person>().CreateAsync(new()));
        Assert.Empty(await bench.KeysAsync("r!"));
    }
}
