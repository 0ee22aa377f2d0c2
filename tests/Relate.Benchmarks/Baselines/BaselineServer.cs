using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace Relate.Benchmarks;

/// <summary>
/// What a developer would write by hand for the benchmark's requests, with no schema, access rules or change log.
/// </summary>
internal interface IBaseline
{
    Task LoadAsync(IEnumerable<StoredDeal> deals);

    Task<StoredDeal?> GetAsync(string id);

    Task<List<StoredDeal>> PageAsync(string owner, int limit);

    Task<(int Count, decimal Sum)> SumAsync(string owner);

    Task CreateAsync(StoredDeal deal);
}

internal sealed record StoredDeal(string Id, DateTimeOffset CreatedAt, string Title, decimal Value, string Owner)
{
    public static StoredDeal Of(string id, Deal deal) => new(id, DateTimeOffset.UtcNow, deal.Title, deal.Value, deal.Owner);
}

/// <summary>Serves a baseline from minimal endpoints.</summary>
internal static class BaselineServer
{
    public const string Verb = "baseline";

    public static async Task<ServedApi> StartAsync(TestStore store, int deals)
    {
        var location = store.Kind == StoreKind.Embedded ? store.FilePath : store.ConnectionString;
        await Open(location, store.TableName)
            .LoadAsync(Enumerable.Range(0, deals).Select(number => StoredDeal.Of(Crm.DealId(number), Crm.DealOf(number))));
        return await ServedApi.StartAsync(typeof(BaselineServer).Assembly.Location, [], [Verb, location, store.TableName]);
    }

    public static async Task RunAsync(string location, string table)
    {
        var deals = Open(location, table);
        var builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions());
        builder.WebHost.UseKestrelCore();
        builder.Services.AddRoutingCore();
        await using var app = builder.Build();
        app.MapGet(
            "/api/deals/{id}", async (string id) => await deals.GetAsync(id) is { } deal ? Results.Ok(deal) : Results.NotFound());
        app.MapGet("/api/people/{owner}/deals", (string owner, int limit) => deals.PageAsync(owner, limit));
        app.MapGet("/api/deals/aggregate", async (string owner) =>
        {
            var (count, sum) = await deals.SumAsync(owner);
            return new { count, sum };
        });
        app.MapPost("/api/deals", async (Deal deal) =>
        {
            var stored = StoredDeal.Of(Guid.CreateVersion7().ToString(), deal);
            await deals.CreateAsync(stored);
            return Results.Created($"/api/deals/{stored.Id}", stored);
        });

        app.Urls.Add("http://127.0.0.1:0");
        await app.StartAsync();
        Console.WriteLine($"Serving the baseline at {app.Urls.Single()}/api");
        await app.WaitForShutdownAsync();
    }

    private static IBaseline Open(string location, string table) =>
        location.Contains("AccountKey=") ? new TablesBaseline(location, table) : new SqliteBaseline(location);
}
