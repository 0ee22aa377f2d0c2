namespace Relate.Benchmarks;

/// <summary>Whether indexed requests slow down, or memory rises, as the embedded store grows tenfold.</summary>
internal static class Growth
{
    public static async Task RunAsync()
    {
        Report.Table("Records", "Request", "p50 ms", "p99 ms", "Peak memory");
        await using var product = await Product.CreateAsync(StoreKind.Embedded);

        // A cache holds more of a small store than of a large one, which would hide what the store itself costs.
        await using var cached = await product.ServeAsync(open: true);
        product.Settings["Relate__Limits__MaxCacheBytes"] = "0";
        await using var uncached = await product.ServeAsync(open: true);

        foreach (var (first, deals) in new[] { (0, 100_000), (100_000, 1_000_000) })
        {
            await Crm.LoadAsync(cached, first, deals);
            foreach (var (name, next) in Crm.Workloads.Where(workload => workload.Name is "get" or "page" or "create"))
            {
                foreach (var (server, suffix) in new[] { (cached, ""), (uncached, ", no cache") })
                {
                    var figures = await new LoadRun([server.Root], () => next(deals)) { Connections = 8 }.MeasureAsync();
                    Report.Row(
                        $"{deals:N0}",
                        name + suffix,
                        $"{figures.P50:N2}",
                        $"{figures.P99:N2}",
                        Report.Megabytes(server.PeakMemory));
                }
            }
        }
    }
}
