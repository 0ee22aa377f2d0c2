using System.Text.Json.Nodes;
using Relate.Functions.Tests.StandIn;

namespace Relate.Functions.Tests;

public sealed class WorkerTelemetryTests
{
    [Fact]
    public async Task The_worker_exports_requests_and_serves_the_reference()
    {
        await using var store = await TestStore.CreateAsync(StoreKind.Tables);
        await using var collector = await OtlpCollector.StartAsync();
        await using var host = await FunctionsHost.StartAsync(FunctionsHostOptions.For(FunctionApp.Deployed) with
        {
            Settings = new(collector.Settings.ToDictionary(setting => setting.Key, string? (setting) => setting.Value))
            {
                ["AZURE_FUNCTIONS_ENVIRONMENT"] = "Development",
                ["Relate__Open"] = "true",
                ["Relate__Store"] = store.ConnectionString,
                ["Relate__Table"] = store.TableName,
                ["Relate__Container"] = store.ContainerName,
            },
        });

        Assert.Equal("ok", (await host.Api.MustAsync("GET /health/ready"))["status"]);
        Assert.NotNull((await host.Api.MustAsync("GET /openapi.json"))["paths./people.post"]);
        Assert.Contains("/api/docs/docs.js", (await host.Api.MustAsync("GET /docs")).Text);
        Assert.Contains("createApiReference", (await host.Api.MustAsync("GET /docs/scalar.js")).Text);

        await Eventually.TrueAsync(() => collector.Has("traces", "GET /api/health/ready"));
        await Eventually.TrueAsync(() => collector.Has("traces", "Microsoft.Azure.Functions.Worker"));
        await Eventually.TrueAsync(() => collector.Has("metrics", "relate.storage.duration"));
    }

    [Fact]
    public void The_host_exports_by_OpenTelemetry_too() =>
        Assert.Equal(
            "OpenTelemetry",
            (string?)JsonNode.Parse(File.ReadAllText(Path.Join(Repository.Root, "host.json")))!["telemetryMode"]);
}
