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
            [Formula("str", "Tea"), FiveDigits("501"), Number("1.2340000000000000"), Formatted(serial), Formula("b", "1")],
            [RichText, Number("123456789012345"), Text("2,5"), Text("31.01.2024"), Text("no")],
        ];

        await app.ImportAsync("item", Of(is1904, ("Read me", [[Text("Notes")]]), ("Data", rows)));

        Assert.Equal(
            ["Tea|00501|1.234|2024-01-31T12:00:00.000Z|true", "Tea\r pot|123456789012345|2.5|2024-01-31T00:00:00.000Z|false"],
            await app.ListAsync("item", "name", "zip", "price", "soldOn", "inStock"));
    }

    [Theory]
    [InlineData("General", "0.30000000000000004", "0.3|0.3")]
    [InlineData("General", "1.1000000000000001E-5", "0.000011|0.000011")]
    [InlineData("General", "9007199254740993", "9007199254740993|9007199254740993")]
    [InlineData("#,##0", "1234", "1234|1234")]
    [InlineData("0", "2.5", "2.5|2.5")]
    [InlineData(@"00000\-0000", "5011234", "00501-1234|5011234")]
    [InlineData("\"INV-\"0000;@", "7", "INV-0007|7")]
    [InlineData(@"[<=9999999]###\-####;\(###\)\ ###\-####", "2125550142", "(212) 555-0142|2125550142")]
    public async Task A_number_is_read_as_it_was_typed_and_a_code_as_it_is_shown(string format, string stored, string expected)
    {
        var rows = Rows([Text("zip"), Text("price")], [Formatted(stored), Formatted(stored)]);

        await app.ImportAsync("item", OfSheet(rows, format));

        Assert.Equal([expected], await app.ListAsync("item", "zip", "price"));
    }

    [Theory]
    [InlineData("xl", "1", "1900-01-01T00:00:00.000Z")]
    [InlineData("Calc", "2", "1900-01-01T00:00:00.000Z")]
    [InlineData("Calc", "61", "1900-03-01T00:00:00.000Z")]
    [InlineData("Calc", "-115858", "1582-10-15T00:00:00.000Z")]
    [InlineData("Calc", "-115858.5", "1582-10-04T12:00:00.000Z")]
    public async Task An_early_date_is_the_one_that_its_program_shows(string program, string serial, string expected)
    {
        var rows = Rows([Text("soldOn")], [Formatted(serial)]);

        await app.ImportAsync("item", OfSheet(rows, "yyyy-mm-dd", $"""<fileVersion appName="{program}"/>"""));

        Assert.Equal([expected], await app.ListAsync("item", "soldOn"));
    }

    [Theory]
    [InlineData("yyyy\\年m\\月d\"日（\"AAA\\）", "2024-01-31")]
    [InlineData(@"QQ\ yyyy", "2024-01-31")]
    [InlineData("WW", "2024-01-31")]
    [InlineData("AAA hh:mm:ss.00", "2024-01-31")]
    [InlineData("#,##0 qq", "45322")]
    [InlineData("0.0 WW", "45322")]
    [InlineData(@"#,##0.00\ CCC", "45322")]
    [InlineData("#,##0\" added\"", "45322")]
    public async Task A_date_is_known_by_the_formats_of_LibreOffice_too(string format, string expected)
    {
        await app.ImportAsync("item", OfSheet(Rows([Text("name")], [Formatted("45322")]), format));

        Assert.Equal([expected], await app.ListAsync("item", "name"));
    }

    [Fact]
    public async Task A_duration_is_text_and_never_a_number_of_days()
    {
        await app.ImportAsync("item", OfSheet(Rows([Text("name")], [Formatted("1.5")]), "[h]:mm"));
        var refusal = await app.RefusalAsync("item", OfSheet(Rows([Text("price")], [Formatted("1.5")]), "[h]:mm"));

        Assert.Equal(["36:00:00"], await app.ListAsync("item", "name"));
        Assert.Equal(["row 2, column price"], refusal.Paths());
    }

    [Fact]
    public async Task Cells_need_no_references_and_only_true_escapes_are_decoded()
    {
        await app.ImportAsync("item", OfSheet($"""
            <sheetData>
              <row><c {Text("name")}</c><c {Text("zip")}</c><c {Text("inStock")}</c></row>
              <row><c {Text("a_X1200_b_x00000041_c_x005F_x0041_")}</c><c/><c t="b"><v>false</v></c></row>
            </sheetData>
            """));

        Assert.Equal(["a_X1200_b_x00000041_c_x0041_|false"], await app.ListAsync("item", "name", "inStock"));
    }

    [Fact]
    public async Task An_empty_cell_at_the_end_of_a_row_clears_its_attribute()
    {
        await app.ImportAsync("item", "id,name,zip\na,Tea,00501");

        await app.ImportAsync("item", OfSheet(Rows([Text("id"), Text("name"), Text("zip")], [Text("a"), Text("Pot")])));

        Assert.Equal(["Pot|null"], await app.ListAsync("item", "name", "zip"));
    }

    [Fact]
    public async Task Merged_text_belongs_to_each_of_its_rows_and_a_merged_number_is_refused()
    {
        const string Merged = """<mergeCells><mergeCell ref="A1:A2"/><mergeCell ref="B3:B4"/></mergeCells>""";
        static byte[] Sheet(string column, string cell) => OfSheet(
            Rows([Text("name")], [Text(""), Text(column)], [Text("Tea"), cell], [Text("Pot")], [Text("Cup")]) + Merged);

        await app.ImportAsync("item", Sheet("size", Text("small")));
        var refusal = await app.RefusalAsync("item", Sheet("price", Number("9")));

        Assert.Equal(["Tea|small", "Pot|small", "Cup|null"], await app.ListAsync("item", "name", "size"));
        Assert.Equal(["row 4, column price"], refusal.Paths());
    }

    [Fact]
    public async Task Formulas_that_a_library_wrote_without_calculating_them_are_refused()
    {
        var rows = Rows(
            [Text("name"), Text("zip"), Text("price"), Text("weight")],
            ["""t="str"><f>A1</f>""", Formula("str", ""), Formula("n", "0"), Number("0")]);

        var refusal = await app.RefusalAsync("item", OfSheet(rows, settings: """<calcPr fullCalcOnLoad="1"/>"""));

        Assert.Equal(["row 2, column name", "row 2, column price"], refusal.Paths());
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
