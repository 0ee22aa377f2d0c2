namespace Relate.Benchmarks;

/// <summary>
/// What contention for the head costs. Each call to the store is held up as a network would, so that the protocol is measured
/// and not the store.
/// </summary>
internal static class Instances
{
    private const int Deals = 1000;

    private static readonly TimeSpan Latency = TimeSpan.FromMilliseconds(10);

    public static async Task RunAsync()
    {
        Report.Table("Instances", "Creates a second", "p50 ms", "p99 ms", "Failed");
        foreach (var count in new[] { 1, 4 })
        {
            await using var store = await TestStore.CreateAsync(StoreKind.Embedded);
            var servers = await Task.WhenAll(Enumerable.Range(0, count).Select(_ => StartAsync(store, Crm.Schema, Latency)));
            await Crm.LoadAsync(servers[0], 0, Deals);

            var figures = await new LoadRun([.. servers.Select(server => server.Root)], () => Crm.Create(Deals))
            {
                Connections = 128,
                WarmUp = TimeSpan.FromSeconds(6),
                Duration = TimeSpan.FromSeconds(8),
            }.MeasureAsync();
            Report.Row($"{count}", $"{figures.PerSecond:N0}", $"{figures.P50:N0}", $"{figures.P99:N0}", $"{figures.Failed}");
            await Task.WhenAll(servers.Select(server => server.DisposeAsync().AsTask()));
        }
    }

    /// <summary>An instance each of whose calls to the store is held up for <paramref name="latency"/>.</summary>
    public static Task<TestApi> StartAsync(TestStore store, string schema, TimeSpan latency)
    {
        var table = new InterceptedTable(store)
        {
            OnCall = async _ =>
            {
                await Task.Delay(latency);
                return TableFault.None;
            },
        };
        return TestApi.StartAsync(schema, new() { Store = store, Configure = table.AddTo });
    }
}
