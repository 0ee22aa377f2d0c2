namespace Relate.Benchmarks;

/// <summary>Prints Markdown tables, a row as soon as it is known.</summary>
internal static class Report
{
    public static void Table(params string[] headings)
    {
        Row(headings);
        Console.WriteLine($"|{string.Concat(headings.Select(_ => "---|"))}");
    }

    public static void Row(params string[] cells) => Console.WriteLine($"| {string.Join(" | ", cells)} |");

    public static string Megabytes(long bytes) => $"{bytes / 1e6:N0} MB";
}
