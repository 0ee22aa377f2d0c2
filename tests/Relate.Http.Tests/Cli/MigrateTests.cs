namespace Relate.Http.Tests.Cli;

public sealed class MigrateTests : IDisposable
{
    private const string Before = """
        { "objects": { "item": { "attributes": { "cost": "text" } }, "tag": { "attributes": {} } },
          "api": { "routes": { "migrate": true } } }
        """;

    private const string Steps = """
        { "steps": [
          // Costs were typed in by hand.
          { "op": "convert", "object": "item", "field": "cost", "to": "number" },
          { "op": "rename", "object": "item", "field": "cost", "to": "price" },
        ] }
        """;

    private static readonly string After = Before.Replace("\"cost\": \"text\"", "\"price\": \"number\"");

    private readonly TempFolder folder = new();

    [Fact]
    public async Task The_command_names_what_cannot_be_converted_shows_its_plan_runs_it_and_then_has_nothing_to_do()
    {
        await using var old = await TestApi.StartAsync(Before);
        await old.CreateAsync("/items", """{ "id": "nail", "cost": "a few" }""");
        string[] migrate = ["migrate", "--schema", await DeployAsync(), "--store", old.Store.FilePath];

        var refused = await RelateTool.RunAsync(migrate);
        await old.MustAsync("PATCH /items/nail", """{ "cost": "0.10" }""");
        var plan = await RelateTool.RunAsync([.. migrate, "--dry-run"]);
        var untouched = await old.MustAsync("GET /items/nail");
        var run = await RelateTool.RunAsync(migrate);
        var second = await RelateTool.RunAsync([.. migrate, "--dry-run"]);

        Assert.Equal(1, refused.ExitCode);
        Assert.Contains(
            "item/nail: 001-prices, step 1 (convert item.cost): \"a few\" is not", refused.Error, StringComparison.Ordinal);
        Assert.Contains("  rename item.cost to price", plan.Output, StringComparison.Ordinal);
        Assert.Contains("Change item: 0 created, 1 updated, 0 deleted.", plan.Output, StringComparison.Ordinal);
        Assert.Equal(("0.10", 0, "There is nothing to do."), (untouched["cost"], run.ExitCode, second.Output.Trim()));
        Assert.Equal("503 SCHEMA_OUTDATED", (await old.SendAsync("GET /items/nail")).Outcome);
    }

    [Fact]
    public async Task An_app_starts_with_a_migration_pending_and_runs_it_when_asked()
    {
        await using var old = await TestApi.StartAsync(Before);
        await old.CreateAsync("/items", """{ "id": "nail", "cost": "0.10" }""");
        var schema = await DeployAsync();
        await using var api = await TestApi.StartAsync(
            After, new() { Store = old.Store, Configure = relate => relate.UseSchemaFile(schema) });

        var pending = await api.SendAsync("GET /items/nail");
        await api.CreateAsync("/tags");
        var plan = await api.MustAsync("POST /migrate?dryRun=true");
        while ((await api.MustAsync("POST /migrate")).Status == 202)
        {
            // Each call waits for a while by itself.
        }

        Assert.Equal("503 SCHEMA_OUTDATED", pending.Outcome);
        Assert.Contains("Retry-After", pending.Headers);
        Assert.Equal(("001-prices", "1"), (plan["migrations.0.name"], plan["changes.item.updated"]));
        Assert.Equal("0.1", (await api.MustAsync("GET /items/nail"))["price"]);
        Assert.Equal("[]", (await api.MustAsync("POST /migrate?dryRun=true"))["migrations"]);
    }

    [Fact]
    public async Task The_command_covers_every_workspace_and_one_that_fails_holds_up_no_other()
    {
        await using var old = await TestApi.StartAsync(Before);
        foreach (var (name, cost) in new[] { ("bad", "a few"), ("good", "2") })
        {
            await old.MustAsync("POST /admin/workspaces", $$"""{ "name": "{{name}}" }""");
            await old.In(name).CreateAsync("/items", $$"""{ "id": "nail", "cost": "{{cost}}" }""");
        }

        var schema = await DeployAsync();
        var run = await RelateTool.RunAsync("migrate", "--schema", schema, "--store", old.Store.FilePath);
        await using var api = await TestApi.StartAsync(
            After, new() { Store = old.Store, Configure = relate => relate.UseSchemaFile(schema) });

        Assert.Equal(1, run.ExitCode);
        Assert.Contains("bad: ", run.Error, StringComparison.Ordinal);
        Assert.Equal("a few", (await old.In("bad").MustAsync("GET /items/nail"))["cost"]);
        Assert.Equal("2", (await api.In("good").MustAsync("GET /items/nail"))["price"]);
    }

    public void Dispose() => folder.Dispose();

    private async Task<string> DeployAsync()
    {
        Directory.CreateDirectory(folder.PathOf("migrations"));
        await File.WriteAllTextAsync(folder.PathOf("migrations/001-prices.json"), Steps);
        await File.WriteAllTextAsync(folder.PathOf("relate.json"), After);
        return folder.PathOf("relate.json");
    }
}
