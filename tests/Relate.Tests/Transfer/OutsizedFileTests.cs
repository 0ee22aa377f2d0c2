using static Relate.Tests.Transfer.Workbook;

namespace Relate.Tests.Transfer;

/// <summary>Files that would take many times their size in memory or on disk.</summary>
public sealed class OutsizedFileTests : IAsyncLifetime
{
    private static readonly string LongText = new('x', 200_000);

    private TestApp app = null!;

    public async ValueTask InitializeAsync() => app = await TestApp.StartAsync(Files.Schema);

    public ValueTask DisposeAsync() => app.DisposeAsync();

    [Theory]
    [InlineData("name{0}\nTea\n", "Row 1")]
    [InlineData("name,id\nTea{0}\n", "Row 2")]
    public async Task A_row_wider_than_any_spreadsheet_is_refused(string pattern, string row)
    {
        var refusal = await app.RefusalAsync("item", pattern.Replace("{0}", new string(',', 16_384)));

        Assert.Contains($"{row}: It has over 16384 cells", refusal.Message);
    }

    [Fact]
    public async Task A_row_that_repeats_a_long_shared_text_is_refused()
    {
        var file = OfSheet(Rows([Text("name")], [.. Enumerable.Repeat(SharedText, 20)]), shared: LongText);

        var refusal = await Assert.ThrowsAsync<LimitExceededException>(() => app.ImportAsync("item", file));

        Assert.Contains("Row 2 is too long", refusal.Message);
    }

    [Fact]
    public async Task Rows_that_repeat_a_long_shared_text_without_end_are_refused()
    {
        string[] row = [Text("Tea"), SharedText];
        var file = OfSheet(Rows([[Text("name"), Text("remark")], .. Enumerable.Repeat(row, 1400)]), shared: LongText);

        Assert.Contains("unpacks", (await app.RefusalAsync("item", file)).Message);
    }

    [Fact]
    public async Task A_sheet_of_endless_element_names_is_refused()
    {
        var names = string.Concat(Enumerable.Range(0, 20_000).Select(number => $"<name{number}/>"));
        var file = Of(false, ("Data", [[Text("name")], [$">{names}"]]));

        Assert.Contains("not a readable xlsx", (await app.RefusalAsync("item", file)).Message);
    }

    [Fact]
    public async Task An_rljson_file_with_its_bulk_outside_the_rows_is_refused()
    {
        var properties = string.Concat(Enumerable.Range(0, 11).Select(number => $"\"p{number}\": \"{LongText}\","));

        var refusal = await app.RefusalAsync("item", $$"""{"items": {"_type": "components", {{properties}} "_data": []} }""");

        Assert.Contains("outside its rows", refusal.Message);
    }
}
