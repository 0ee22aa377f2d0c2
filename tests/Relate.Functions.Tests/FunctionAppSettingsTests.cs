using Azure.Data.Tables;
using Relate.Functions.Tests.StandIn;

namespace Relate.Functions.Tests;

public sealed class FunctionAppSettingsTests(OpenApp app) : IClassFixture<OpenApp>
{
    [Fact]
    public async Task Records_land_in_the_table_that_is_named()
    {
        var id = await app.Api.CreateAsync("/people", """{"email":"ada@example.com"}""");

        var rows = new TableClient(app.Store.ConnectionString, app.Store.TableName).QueryAsync<TableEntity>();

        Assert.Contains(await rows.ToListAsync(), row => row.RowKey.Contains(id, StringComparison.Ordinal));
    }

    [Fact]
    public async Task The_schema_and_the_limits_follow_their_settings()
    {
        using var folder = new TempFolder();
        await using var store = await TestStore.CreateAsync(StoreKind.Tables);
        await File.WriteAllTextAsync(folder.PathOf("notes.json"), """{"objects":{"note":{"attributes":{"text":"text"}}}}""");
        var options = app.Options();
        options.Settings["Relate__Table"] = store.TableName;
        options.Settings["Relate__Schema"] = folder.PathOf("notes.json");
        options.Settings["Relate__Limits__MaxRequestBytes"] = "50";
        await using var host = await FunctionsHost.StartAsync(options);

        var small = await host.Api.SendAsync("POST /notes", """{"text":"short"}""");
        var large = await host.Api.SendAsync("POST /notes", $$"""{"text":"{{new string('x', 50)}}"}""");

        Assert.Equal((201, 413), (small.Status, large.Status));
    }

    [Fact]
    public async Task A_schema_that_does_not_fit_the_data_stops_the_worker_before_it_reports_to_the_host()
    {
        await app.Api.CreateAsync("/companies", """{"domain":"acme.example"}""");
        using var folder = new TempFolder();
        var options = app.Options();
        options.Settings["Relate__Schema"] = folder.PathOf("new.json");
        await File.WriteAllTextAsync(folder.PathOf("new.json"), """{"objects":{"company":{"attributes":{"domain":"number"}}}}""");

        var failure = await Assert.ThrowsAsync<WorkerException>(() => FunctionsHost.StartAsync(options));

        Assert.StartsWith("The worker exited before it could connect.", failure.Message);
        Assert.Contains("domain", failure.Message);
    }

    [Theory]
    [InlineData("Relate__Store", null, "Set Relate__Store")]
    [InlineData("Relate__Store", "relate.db", "account URL")]
    [InlineData("Relate__Table", "my-table", "'my-table' cannot name a table")]
    [InlineData("Relate__Schema", "missing.json", "There is no schema file")]
    [InlineData("Relate__Schema", "host.json", "version: ")]
    [InlineData("Relate__Limits__MaxJsonDepth", "0", "Relate:Limits:MaxJsonDepth is 0")]
    public async Task A_bad_setting_stops_the_start_and_says_why(string name, string? value, string expected)
    {
        var options = app.Options();
        options.Settings[name] = value;

        var failure = await Assert.ThrowsAsync<WorkerException>(() => FunctionsHost.StartAsync(options));

        Assert.Contains(expected, failure.Message);
    }
}
