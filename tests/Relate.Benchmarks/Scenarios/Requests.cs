namespace Relate.Benchmarks;

/// <summary>Each kind of request, open and signed in, beside a hand-written server on the same kind of store.</summary>
internal static class Requests
{
    public static async Task RunAsync(StoreKind kind, int deals)
    {
        Report.Table("Server", "Request", "A second", "p50 ms", "p99 ms", "Storage calls", "Rows read", "Peak memory");
        await using (var store = await TestStore.CreateAsync(kind))
        {
            await using var baseline = await BaselineServer.StartAsync(store, deals);
            await MeasureAsync("baseline", baseline, token: null, deals);
        }

        await MeasureProductAsync("open", kind, deals, isOpen: true);
        await MeasureProductAsync("signed in", kind, deals, isOpen: false);
    }

    private static async Task MeasureProductAsync(string name, StoreKind kind, int deals, bool isOpen)
    {
        await using var product = await Product.CreateAsync(kind);
        string? key;
        await using (var loader = await product.ServeAsync(open: true))
        {
            await Crm.LoadAsync(loader, 0, deals);
            key = (await loader.MustAsync("POST /admin/keys", """{"name": "load", "roles": ["member"]}"""))["key"];
        }

        await using var server = await product.ServeAsync(isOpen);
        await MeasureAsync(name, server, isOpen ? null : key, deals);
    }

    private static async Task MeasureAsync(string name, ServedApi server, string? token, int deals)
    {
        foreach (var (workload, next) in Crm.Workloads)
        {
            var figures = await new LoadRun([server.Root], () => next(deals)) { Token = token }.MeasureAsync();
            Report.Row(
                name,
                figures.Failed == 0 ? workload : $"{workload} ({figures.Failed} failed)",
                $"{figures.PerSecond:N0}",
                $"{figures.P50:N1}",
                $"{figures.P99:N1}",
                $"{figures.Calls:N1}",
                $"{figures.Rows:N1}",
                Report.Megabytes(server.PeakMemory));
        }
    }
}
