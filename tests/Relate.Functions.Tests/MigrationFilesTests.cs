using Microsoft.Azure.Functions.Worker.Builder;
using Microsoft.Extensions.DependencyInjection;
using Relate.Functions.Tests.StandIn;
using Relate.Migrations;

namespace Relate.Functions.Tests;

public sealed class MigrationFilesTests(OpenApp app) : IClassFixture<OpenApp>, IDisposable
{
    private const string Schema = """
        { "objects": { "company": { "plural": "companies", "attributes": { "host": "text" } } },
          "api": { "routes": { "migrate": true } } }
        """;

    private const string Steps = """{ "steps": [{ "op": "rename", "object": "company", "field": "domain", "to": "host" }] }""";

    private readonly TempFolder folder = new();

    [Fact]
    public async Task The_worker_runs_the_migrations_beside_its_schema()
    {
        var id = await app.Api.CreateAsync("/companies", """{"domain":"acme.example"}""");
        var options = app.Options();
        options.Settings["Relate__Schema"] = await DeployAsync();
        await using var host = await FunctionsHost.StartAsync(options);

        var pending = await host.Api.SendAsync($"GET /companies/{id}");
        while ((await host.Api.MustAsync("POST /migrate")).Status == 202)
        {
            // Each call waits for a while by itself.
        }

        Assert.Equal("503 SCHEMA_OUTDATED", pending.Outcome);
        Assert.Equal("acme.example", (await host.Api.MustAsync($"GET /companies/{id}"))["host"]);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Files_and_code_share_one_order_also_when_the_app_names_the_schema_file_itself(bool namesFile)
    {
        var path = await DeployAsync();
        var builder = FunctionsApplication.CreateBuilder([]);
        builder.Configuration["Relate:Schema"] = path;
        var relate = builder.AddRelate().AddMigration("002-tidy", migration => migration.DropObject("tag"));
        if (namesFile)
        {
            relate.UseSchemaFile(path);
        }

        await using var services = builder.Services.BuildServiceProvider();

        Assert.Equal(["001-hosts", "002-tidy"], services.GetRequiredService<MigrationSet>().All.Select(each => each.Name));
    }

    public void Dispose() => folder.Dispose();

    private async Task<string> DeployAsync()
    {
        Directory.CreateDirectory(folder.PathOf("migrations"));
        await File.WriteAllTextAsync(folder.PathOf("migrations/001-hosts.json"), Steps);
        await File.WriteAllTextAsync(folder.PathOf("relate.json"), Schema);
        return folder.PathOf("relate.json");
    }
}
