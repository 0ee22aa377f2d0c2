namespace Relate.Http.Tests.Cli;

public sealed class TransferCommandTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task The_samples_are_imported_backed_up_restored_elsewhere_and_exported()
    {
        foreach (var plural in new[] { "companies", "people" })
        {
            await MustAsync("a.db", "import", plural, Sample($"import/{plural}.csv"));
        }

        await MustAsync("a.db", "backup", folder.PathOf("crm.zip"));
        var restored = await MustAsync("b.db", "restore", folder.PathOf("crm.zip"));
        await MustAsync("b.db", "export", "person", folder.PathOf("vips.ndjson"), "--where", """{"tier": "vip"}""");

        Assert.StartsWith("Restored 9 records", restored);
        Assert.Contains("joseph@looms.example", Assert.Single(await File.ReadAllLinesAsync(folder.PathOf("vips.ndjson"))));
    }

    [Fact]
    public async Task Each_bad_cell_gets_a_line_and_the_command_fails()
    {
        await File.WriteAllLinesAsync(
            folder.PathOf("deals.csv"), ["title,value,closesAt", .. Enumerable.Repeat("A,lots,03/04/2024", 7)]);

        var result = await RunAsync("a.db", "import", "deals", folder.PathOf("deals.csv"), "--date-order", "dmy");

        Assert.Equal((1, ""), (result.ExitCode, result.Output));
        Assert.Equal(7, result.Error.Split('\n').Count(line => line.Contains("column \"value\": \"lots\" is not a number")));
    }

    [Fact]
    public async Task An_empty_null_text_keeps_NULL_as_a_word()
    {
        await File.WriteAllLinesAsync(folder.PathOf("deals.csv"), ["title", "NULL"]);

        var unclear = await RunAsync("a.db", "import", "deals", folder.PathOf("deals.csv"));
        var settled = await MustAsync("a.db", "import", "deals", folder.PathOf("deals.csv"), "--null-text", "");

        Assert.Contains("--null-text", unclear.Error);
        Assert.StartsWith("Created 1", settled);
    }

    private static string Sample(string name) => Path.Combine(Repository.Root, "samples", "crm", name);

    private Task<ToolResult> RunAsync(string store, params string[] arguments) =>
        RelateTool.RunAsync([.. arguments, "--schema", Sample("relate.json"), "--store", folder.PathOf(store)]);

    private async Task<string> MustAsync(string store, params string[] arguments)
    {
        var result = await RunAsync(store, arguments);
        Assert.True(result.ExitCode == 0, result.Error);
        return result.Output;
    }
}
