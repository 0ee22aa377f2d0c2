using System.IO.Compression;
using System.Text;
using static Relate.Tests.Transfer.Workbook;

namespace Relate.Tests.Transfer;

/// <summary>Programs store the same cell in different ways, and each way must give what the sheet shows.</summary>
public sealed class WorkbookDialectTests : IAsyncLifetime
{
    private const string Sheet = "xl/worksheets/0.xml";

    private TestApp app = null!;

    public async ValueTask InitializeAsync() => app = await TestApp.StartAsync(Files.Schema);

    public ValueTask DisposeAsync() => app.DisposeAsync();

    [Theory]
    [InlineData("""t="inlineStr"><v>Valve</v><is><t>Valve</t></is>""", "Valve")]
    [InlineData("""t="inlineStr"><v>Valve</v>""", "Valve")]
    [InlineData("""t="str"><v>Valve</v><is><t>Valve</t></is>""", "Valve")]
    [InlineData("""t="n"><v>12</v><is><t>12</t></is>""", "12")]
    [InlineData("><is><t>007</t></is>", "007")]
    [InlineData("><v>1<!-- 2 --></v>", "1")]
    [InlineData("><v> 9007199254740993 </v>", "9007199254740993")]
    [InlineData("""t="b"><v>no</v>""", "no")]
    [InlineData(
        """t="inlineStr"><is><AlternateContent><Choice><t>A</t></Choice><Fallback><t>A</t></Fallback></AlternateContent></is>""",
        "A")]
    public async Task A_value_is_read_once_and_as_what_it_is(string cell, string expected)
    {
        await app.ImportAsync("item", OfSheet(Rows([Text("name")], [cell])));

        Assert.Equal([expected], await app.ListAsync("item", "name"));
    }

    [Theory]
    [InlineData("h:mm", "0.354166", "08:29:59.99999999999680275", "08:30:00")]
    [InlineData("h:mm", "0.35416666666666669", "1899-12-31T08:30:00.000Z", "08:30:00")]
    [InlineData("h:mm", "0", "1899-12-30T00:00:00", "00:00:00")]
    [InlineData("mm:ss.00", "7.2048611111111107E-4", "00:01:02.2499999999999967", "00:01:02.250")]
    [InlineData("[h]:mm", "1.5", "PT36H", "36:00:00")]
    [InlineData("[mm]:ss.0", "1.7361111111111111E-5", "PT1.5S", "0:00:01.500")]
    [InlineData("d/m/yyyy", "45322", "2024-01-31T00:00:00", "2024-01-31")]
    [InlineData("d/m/yyyy", "45322", "2024-01-30T23:59:59.99999999999", "2024-01-31")]
    [InlineData("d/m/yy h:mm", "45322.354166666664", "2024-01-31T08:29:59.99999979045242400", "2024-01-31T08:30:00.000Z")]
    public async Task A_time_is_the_same_as_a_number_and_in_a_strict_workbook(
        string format, string number, string strict, string expected)
    {
        var rows = Rows([Text("name"), Text("zip")], [Formatted(number), $"""t="d" {Formatted(strict)}"""]);

        await app.ImportAsync("item", OfSheet(rows, format));

        Assert.Equal([$"{expected}|{expected}"], await app.ListAsync("item", "name", "zip"));
    }

    [Fact]
    public async Task A_style_that_is_written_twice_does_not_shift_the_others()
    {
        const string Plain = """<xf numFmtId="0"/>""";
        var twice = $"<AlternateContent><Choice>{Plain}</Choice><Fallback>{Plain}</Fallback></AlternateContent>";
        var file = OfSheet(Rows([Text("name")], [Formatted("45322")]), "d/m/yyyy");

        await app.ImportAsync("item", Repack(file, "xl/styles.xml", xml => Encoding.UTF8.GetBytes(xml.Replace(Plain, twice))));

        Assert.Equal(["2024-01-31"], await app.ListAsync("item", "name"));
    }

    [Fact]
    public async Task A_sheet_that_is_not_Unicode_is_refused()
    {
        var file = Repack(OfSheet(Rows([Text("name")], [Text("Café")])), Sheet, Encoding.Latin1.GetBytes);

        Assert.Contains("not a readable xlsx", (await app.RefusalAsync("item", file)).Message);
    }

    [Fact]
    public async Task Damage_that_leaves_the_sheet_well_formed_is_refused()
    {
        var file = Repack(OfSheet(Rows([Text("price")], [Number("1234")])), Sheet, Encoding.UTF8.GetBytes);
        file[file.AsSpan().IndexOf("<v>1234"u8) + 3] = (byte)'9';

        Assert.Contains("damaged", (await app.RefusalAsync("item", file)).Message);
    }

    /// <summary>Rewrites one part of a workbook, and stores it uncompressed.</summary>
    private static byte[] Repack(byte[] file, string part, Func<string, byte[]> rewrite)
    {
        using var copy = new MemoryStream();
        copy.Write(file);
        using (var zip = new ZipArchive(copy, ZipArchiveMode.Update, leaveOpen: true))
        {
            var entry = zip.GetEntry(part)!;
            string xml;
            using (var reader = new StreamReader(entry.Open()))
            {
                xml = reader.ReadToEnd();
            }

            entry.Delete();
            using var output = zip.CreateEntry(part, CompressionLevel.NoCompression).Open();
            output.Write(rewrite(xml));
        }

        return copy.ToArray();
    }
}
