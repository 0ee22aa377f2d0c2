using System.Diagnostics;

namespace Relate.Benchmarks;

/// <summary>Whether <c>relate import</c> needs more memory for a file that is ten times as long.</summary>
internal static class Import
{
    private static readonly TimeSpan SampleInterval = TimeSpan.FromMilliseconds(20);

    public static async Task RunAsync()
    {
        Report.Table("Rows", "Rows a second", "Peak memory");
        foreach (var deals in new[] { 50_000, 500_000 })
        {
            await using var product = await Product.CreateAsync(StoreKind.Embedded);
            var people = Enumerable.Range(0, deals / Crm.DealsOfAPerson).Select(number => $"p{number},Person {number}");
            await ImportAsync(product, "people", people.Prepend("id,name"));

            var rows = Enumerable.Range(0, deals).Select(Crm.DealOf).Select(deal => $"{deal.Title},{deal.Value},{deal.Owner}");
            var (took, peak) = await ImportAsync(product, "deals", rows.Prepend("title,value,owner"));
            Report.Row($"{deals:N0}", $"{deals / took.TotalSeconds:N0}", Report.Megabytes(peak));
        }
    }

    private static async Task<(TimeSpan Took, long Peak)> ImportAsync(Product product, string plural, IEnumerable<string> lines)
    {
        using var folder = new TempFolder();
        var file = folder.PathOf($"{plural}.csv");
        await File.WriteAllLinesAsync(file, lines);

        var started = Stopwatch.GetTimestamp();
        using var tool = RelateTool.Start(product.Settings, ["import", plural, file, "--schema", product.SchemaPath]);
        var error = tool.StandardError.ReadToEndAsync();
        var peak = 0L;
        while (PeakOf(tool) is { } soFar)
        {
            peak = Math.Max(peak, soFar);
            await Task.Delay(SampleInterval);
        }

        return tool.ExitCode == 0
            ? (Stopwatch.GetElapsedTime(started), peak)
            : throw new InvalidOperationException($"The import failed: {await error}");
    }

    /// <returns>Null once the process has ended, since its peak cannot be asked for then.</returns>
    private static long? PeakOf(Process process)
    {
        try
        {
            process.Refresh();
            return process.PeakWorkingSet64;
        }
        catch (InvalidOperationException) when (process.HasExited)
        {
            return null;
        }
    }
}
