namespace Relate.Benchmarks;

/// <summary>Whether indexed requests slow down, or memory rises, on an embedded store that is ten times as large.</summary>
internal static class Growth
{
    private const int Few = 100_000;
    private const int Many = 1_000_000;

    /// <summary>The two stores take short turns, so that a machine whose speed drifts treats them alike.</summary>
    private const int Rounds = 7;
    private static readonly TimeSpan Turn = TimeSpan.FromMilliseconds(600);

    public static async Task RunAsync()
    {
        Report.Table("Request", "Cache", $"p50 ms among {Few:N0}", $"p50 ms among {Many:N0}", "Growth", "Peak memory");
        await using var small = await Product.CreateAsync(StoreKind.Embedded);
        await using var large = await Product.CreateAsync(StoreKind.Embedded);

        // A cache holds more of a small store than of a large one, so what the store itself costs shows only without it.
        foreach (var hasCache in new[] { true, false })
        {
            await using var ofFew = await ServeAsync(small, Few, hasCache);
            await using var ofMany = await ServeAsync(large, Many, hasCache);
            foreach (var (name, next) in Crm.Workloads.Where(workload => workload.Name is "get" or "page" or "create"))
            {
                var rounds = new List<(double Few, double Many)>();
                for (var round = 0; round < Rounds; round++)
                {
                    var warmUp = round == 0 ? 4 * Turn : TimeSpan.Zero;
                    var first = await P50Async(ofFew, () => next(Few), warmUp);
                    rounds.Add((first, await P50Async(ofMany, () => next(Many), warmUp)));
                }

                var (few, many) = (Median(rounds.Select(round => round.Few)), Median(rounds.Select(round => round.Many)));
                var peak = Report.Megabytes(ofMany.PeakMemory);
                Report.Row(name, hasCache ? "on" : "off", $"{few:N2}", $"{many:N2}", $"{many / few:N2}", peak);
            }
        }
    }

    /// <summary>The server with the cache comes first, and loads the records.</summary>
    private static async Task<ServedApi> ServeAsync(Product product, int deals, bool hasCache)
    {
        if (!hasCache)
        {
            product.Settings["Relate__Limits__MaxCacheBytes"] = "0";
        }

        var server = await product.ServeAsync(open: true);
        await Crm.LoadAsync(server, 0, hasCache ? deals : 0);
        return server;
    }

    private static async Task<double> P50Async(ServedApi server, Func<Call> next, TimeSpan warmUp) =>
        (await new LoadRun([server.Root], next) { Connections = 8, WarmUp = warmUp, Duration = Turn }.MeasureAsync()).P50;

    private static double Median(IEnumerable<double> values) => values.Order().ElementAt(Rounds / 2);
}
