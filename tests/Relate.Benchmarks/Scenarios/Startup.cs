using System.Diagnostics;
using Relate.Functions.Tests;
using Relate.Functions.Tests.StandIn;

namespace Relate.Benchmarks;

/// <summary>From starting the process to the answer to its first request for records.</summary>
internal static class Startup
{
    private const int Starts = 7;

    public static async Task RunAsync()
    {
        await using var product = await Product.CreateAsync(StoreKind.Embedded);
        Report.Table("Program", "Median ms", "Slowest ms");
        await MeasureAsync("relate serve", async () =>
        {
            var server = await product.ServeAsync(open: true);
            await server.MustAsync("GET /deals");
            return server;
        });

        await using var app = new OpenApp();
        await app.InitializeAsync();
        await MeasureAsync("The worker, under the stand-in host on Azurite", async () =>
        {
            var host = await FunctionsHost.StartAsync(app.Options());
            await host.Api.MustAsync("GET /deals");
            return host;
        });
    }

    private static async Task MeasureAsync(string name, Func<Task<IAsyncDisposable>> startAndAsk)
    {
        var times = new List<double>();
        for (var start = 0; start <= Starts; start++)
        {
            var started = Stopwatch.GetTimestamp();
            await using var server = await startAndAsk();
            times.Add(Stopwatch.GetElapsedTime(started).TotalMilliseconds);
        }

        // The first start also warms up this program's own client.
        var sorted = times.Skip(1).Order().ToList();
        Report.Row(name, $"{sorted[Starts / 2]:N0}", $"{sorted[^1]:N0}");
    }
}
