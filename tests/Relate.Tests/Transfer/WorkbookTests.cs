using static Relate.Tests.Transfer.Workbook;

namespace Relate.Tests.Transfer;

public sealed class WorkbookTests : IAsyncLifetime
{
    private TestApp app = null!;

    public async ValueTask InitializeAsync() => app = await TestApp.StartAsync(Files.Schema);

    public ValueTask DisposeAsync() => app.DisposeAsync();

    [Theory]
    [InlineData(false, "45322.5")]
    [InlineData(true, "43860.5")]
    public async Task Cells_keep_their_types_in_the_sheet_that_has_the_header(bool is1904, string serial)
    {
        string[][] rows =
        [
            [Text("Stock list")],
            [],
            [Text("Name "), Text("Zip"), Text("Price"), Text("Sold on"), Text("In stock")],
            [Formula("str", "Tea"), FiveDigits("501"), Number("1.2340000000000000"), Date(serial), Formula("b", "1")],
            [RichText, Number("123456789012345"), Text("2,5"), Text("31.01.2024"), Text("no")],
        ];

        await app.ImportAsync("item", Of(is1904, ("Read me", [[Text("Notes")]]), ("Data", rows)));

        Assert.Equal(
            ["Tea|00501|1.234|2024-01-31T12:00:00.000Z|true", "Tea\r pot|123456789012345|2.5|2024-01-31T00:00:00.000Z|false"],
            await app.ListAsync("item", "name", "zip", "price", "soldOn", "inStock"));
    }

    [Fact]
    public async Task A_cell_with_an_error_or_no_result_is_refused_by_the_row_that_the_sheet_shows()
    {
        string[][] rows = [[], [Text("name"), Text("price")], [], [Formula("e", "#N/A"), Formula("n", "")]];

        var refusal = await app.RefusalAsync("item", Of(false, ("Data", rows)));

        Assert.Equal(["row 4, column name", "row 4, column price"], refusal.Paths());
    }

    [Fact]
    public async Task Sheets_that_fit_equally_well_need_choosing_between()
    {
        var file = Of(false, ("May", [[Text("name")], [Text("Tea")]]), ("June", [[Text("name")], [Text("Pot")]]));

        Assert.Contains("May, June", (await app.RefusalAsync("item", file)).Message);
        await app.ImportAsync("item", file, new() { Sheet = "june" });
        Assert.Equal(["Pot"], await app.ListAsync("item", "name"));
    }

    [Fact]
    public async Task A_damaged_old_or_inflated_workbook_is_refused()
    {
        var whole = Of(false, ("Data", [[Text("name")], [Text("Tea")]]));

        Assert.Contains("not a readable xlsx", (await app.RefusalAsync("item", whole[..^40])).Message);
        byte[] old = [0xD0, 0xCF, 0x11, 0xE0, .. new byte[600]];
        Assert.Contains("not a readable xlsx", (await app.RefusalAsync("item", old)).Message);
        var malformed = Of(false, ("Data", [[Text("name")], ["><v>"]]));
        Assert.Contains("not a readable xlsx", (await app.RefusalAsync("item", malformed)).Message);
        var inflated = Of(false, ("Data", [[Text(new string('x', 34_000_000))]]));
        Assert.Contains("unpacks", (await app.RefusalAsync("item", inflated)).Message);
    }
}
