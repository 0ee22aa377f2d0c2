using Relate.Functions.Tests.StandIn;

namespace Relate.Functions.Tests;

public sealed class EntraInWorkerTests(LocalIssuer issuer) : IClassFixture<LocalIssuer>
{
    private const string Origin = "https://app.example.com";

    [Fact]
    public async Task The_worker_takes_a_sound_token_and_refuses_each_flawed_one()
    {
        await using var store = await TestStore.CreateAsync(StoreKind.Tables);
        await using var host = await FunctionsHost.StartAsync(FunctionsHostOptions.For(FunctionApp.Deployed) with
        {
            Settings = new(issuer.Settings().ToDictionary(setting => setting.Key.Replace(":", "__"), setting => setting.Value))
            {
                ["AzureWebJobsStorage"] = null,
                ["Relate__Store"] = store.ConnectionString,
                ["Relate__Table"] = store.TableName,
                ["Relate__Container"] = store.ContainerName,
                ["Relate__Cors__Origins__0"] = Origin,
            },
        });
        var admin = host.Api.As(issuer.Token(Guid.NewGuid(), ("roles", new[] { "admin" }))).With("Origin", Origin);

        await admin.MustAsync("GET /people");
        var repeat = await admin.MustAsync("GET /people");

        Assert.StartsWith("storage-calls;desc=\"1\"", repeat.Headers["Server-Timing"]);
        Assert.StartsWith("\"caller\"", repeat.Headers["RateLimit"]);
        Assert.Contains("ETag", repeat.Headers["Access-Control-Expose-Headers"]);
        foreach (var flaw in LocalIssuer.Flaws)
        {
            Assert.Equal((flaw, "401 UNAUTHORIZED"), (flaw, await host.Api.As(issuer.Flawed(flaw)).OutcomeAsync("GET /people")));
        }

        Assert.Equal("1", (await admin.MustAsync("GET /admin/users"))["total"]);
    }
}
