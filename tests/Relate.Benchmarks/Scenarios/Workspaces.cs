using Microsoft.Extensions.DependencyInjection;
using Relate.Events;

namespace Relate.Benchmarks;

/// <summary>What many workspaces cost in memory while all are in use, and what they cost the timer while none is.</summary>
internal static class Workspaces
{
    private const int Count = 1000;

    public static async Task RunAsync()
    {
        await using var product = await Product.CreateAsync(StoreKind.Embedded);
        Figures figures;
        long memory;
        await using (var server = await product.ServeAsync(open: true))
        {
            foreach (var name in Enumerable.Range(0, Count).Select(NameOf))
            {
                await server.MustAsync("POST /admin/workspaces", $$"""{"name": "{{name}}"}""");
                await Crm.LoadAsync(server.In(name), 0, Crm.DealsOfAPerson);
            }

            var mixed = Crm.Workloads.Single(workload => workload.Name == "mixed").Next;
            figures = await new LoadRun(
                [server.Root], () =>
                    mixed(Crm.DealsOfAPerson) with { Workspace = NameOf(Random.Shared.Next(Count)) }).MeasureAsync();
            memory = server.PeakMemory;
        }

        var idleCalls = await IdleSweepAsync(product);
        Report.Table("Workspaces", "Mixed requests a second", "Failed", "Peak memory", "Storage calls of an idle sweep");
        Report.Row($"{Count:N0}", $"{figures.PerSecond:N0}", $"{figures.Failed}", Report.Megabytes(memory), $"{idleCalls}");
    }

    private static string NameOf(int number) => $"team-{number}";

    /// <summary>Sweeps until the day's round of housekeeping is over, and gives the calls of the sweeps after that.</summary>
    private static async Task<int> IdleSweepAsync(Product product)
    {
        var table = new InterceptedTable(product.Store);
        await using var instance = await TestApi.StartAsync(Crm.Schema, new() { Store = product.Store, Configure = table.AddTo });
        for (var last = -1; ;)
        {
            var before = table.Calls;
            await instance.Services.GetRequiredService<Sweeper>().RunAsync(default);
            if (table.Calls - before == last)
            {
                return last;
            }

            last = table.Calls - before;
        }
    }
}
