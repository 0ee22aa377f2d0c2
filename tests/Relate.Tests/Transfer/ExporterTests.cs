using System.Text;
using System.Text.Json;
using CsCheck;
using Relate.Transfer;

namespace Relate.Tests.Transfer;

public sealed class ExporterTests
{
    private static readonly string[] Fields = ["id", "name", "zip", "price", "weight", "soldOn", "inStock", "size", "details"];

    private static readonly string[] AwkwardTexts =
    [
        "", " ", "'", "=1+1", "'=1+1", "@SUM(A1)", "-5", "+49 30", "\tx", "  =1", "a;=1", " padded ",
        "\u00A0x\u00A0", "a,\"b\"\r\nc\rd\n",
        "007", "Total", "name", "null", "sep=;", "\\", "😀 Zoë \uFEFF\uFFFD\uFFFF", "\0\u001F", "# note",
        "\0=1", "a;'=1", "- a\r\n- b", "#N/A", "'#N/A", "Err:502",
    ];

    [Theory]
    [InlineData(TransferFormat.Csv)]
    [InlineData(TransferFormat.Json)]
    [InlineData(TransferFormat.Ndjson)]
    [InlineData(TransferFormat.Rljson)]
    public async Task An_export_imports_back_unchanged(TransferFormat format)
    {
        await using var source = await TestApp.StartAsync(Files.Schema);
        await using var target = await TestApp.StartAsync(Files.Schema);
        var random = Gen.String[Gen.Char["'=\" ,;\t\r\n\u00A0a"], 0, 6].Array[300].Single();
        var texts = AwkwardTexts.Concat(random);
        await source.CreateAsync("item", texts.Select(text => JsonSerializer.Serialize(new { name = text, details = text })));
        await source.CreateAsync(
            "item",
            [
                """{"id": "-1", "zip": "01234", "price": 1.234, "weight": -1e-300, "soldOn": "0001-01-01", "inStock": false}""",
                """{"weight": 12345678901234567890123.456, "soldOn": "2024-03-04T05:06:07.089Z", "details": -1.50}""",
                """{"details": {"_hash": "mine", "__hash": 1, "list": [{"a": null}, [1.5]], "empty": {}}}""",
                """{"size": "small"}""",
                "{}",
            ]);
        var stored = await source.ExportAsync("item", TransferFormat.Ndjson);

        var file = await source.ExportAsync("item", format);
        var again = await source.ImportAsync("item", file);
        await target.ImportAsync("item", file);

        Assert.Equal((0, 0), (again.Created, again.IgnoredColumns.Count));
        Assert.Equal(stored, await source.ExportAsync("item", TransferFormat.Ndjson));
        Assert.Equal(
            (await source.ListAsync("item", Fields)).Order(StringComparer.Ordinal),
            (await target.ListAsync("item", Fields)).Order(StringComparer.Ordinal));
    }

    [Theory]
    [InlineData(TransferFormat.Csv)]
    [InlineData(TransferFormat.Json)]
    [InlineData(TransferFormat.Ndjson)]
    [InlineData(TransferFormat.Rljson)]
    public async Task An_export_of_nothing_imports_as_nothing(TransferFormat format)
    {
        await using var app = await TestApp.StartAsync(Files.Schema);

        var result = await app.ImportAsync("item", await app.ExportAsync("item", format), new() { Format = format });

        Assert.Equal((0, 0), (result.Created, result.Updated));
    }

    [Theory]
    [InlineData("\0=1+1", "'\0=1+1")]
    [InlineData("a;=1+1;b", "a;'=1+1;b")]
    [InlineData("a\t@A1", "a\t'@A1")]
    [InlineData("a\r\n=1+1\nb", "a\r\n'=1+1\nb")]
    [InlineData("a; \"=1+1\"", "a;' \"\"=1+1")]
    [InlineData("a-b; c=d", ",\"a-b; c=d\",")]
    public async Task No_formula_starts_where_a_spreadsheet_could_start_a_cell(string name, string written)
    {
        await using var app = await TestApp.StartAsync(Files.Schema);
        await app.CreateAsync("item", JsonSerializer.Serialize(new { name }));

        var file = Encoding.UTF8.GetString(await app.ExportAsync("item", TransferFormat.Csv));

        Assert.Contains(written, file, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(';')]
    [InlineData('\t')]
    [InlineData('|')]
    public async Task A_table_inside_an_exported_text_is_not_taken_for_the_header(char separator)
    {
        await using var app = await TestApp.StartAsync(Files.Schema);
        var header = string.Join(separator, [.. Fields, "createdAt", "updatedAt", "_rev", "remarks"]);
        await app.CreateAsync("item", JsonSerializer.Serialize(new { name = $"Pasted:\n{header}\nmore" }));
        var file = await app.ExportAsync("item", TransferFormat.Csv);

        await app.ImportAsync("item", file);

        Assert.Equal(file, await app.ExportAsync("item", TransferFormat.Csv));
    }

    [Fact]
    public async Task A_CSV_cell_never_runs_as_a_formula_and_a_negative_number_stays_a_number()
    {
        await using var app = await TestApp.StartAsync(Files.Schema);
        await app.CreateAsync("item", """{"id": "-a", "name": "=HYPERLINK(\"x\")", "zip": "a;=1", "price": -5}""");

        var lines = Encoding.UTF8.GetString(await app.ExportAsync("item", TransferFormat.Csv)).Split("\r\n");

        Assert.Equal("\uFEFFid,name,zip,price,weight,soldOn,inStock,size,details,createdAt,updatedAt,_rev", lines[0]);
        Assert.StartsWith(""""'-a,"'=HYPERLINK(""x"")","a;'=1",-5,,,,,,"""", lines[1]);
    }
}
