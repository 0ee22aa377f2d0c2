using Relate.Transfer;
using static Relate.Tests.Transfer.Workbook;

namespace Relate.Tests.Transfer;

/// <summary>Files as databases and their tools write them.</summary>
public sealed class DumpTests : IAsyncLifetime
{
    private TestApp app = null!;

    public async ValueTask InitializeAsync() => app = await TestApp.StartAsync(Files.Schema);

    public ValueTask DisposeAsync() => app.DisposeAsync();

    [Theory]
    [InlineData("name,price\nNULL,NULL\nNull,2", null, "-|-", "Null|2")]
    [InlineData("name\tsoldOn\tprice\n\\N\t2024-01-31\t1\na\t\\N\t2", null, "-|1", "a|2")]
    [InlineData("name,size,details,inStock\nNULL,NULL,NULL,NULL", null, "-|-")]
    [InlineData("zip,name,price\n\"a,\"\"\n\", \"NULL\",NULL\n5\" nail,NULL,1", null, "NULL|-", "-|1")]
    [InlineData("name,price\n\"NULL\",1", null, "NULL|1")]
    [InlineData("name,price\nNULL,1", "NULL", "-|1")]
    [InlineData("name,price\nNULL,1", "", "NULL|1")]
    [InlineData("name,price\nNULL,#N/A\n#N/A,1", "#N/A", "NULL|-", "-|1")]
    [InlineData("""[{"name": "NULL", "price": 1}]""", "NULL", "NULL|1")]
    public async Task A_mark_for_a_missing_value_is_told_from_text(string file, string? nullText, params string[] expected)
    {
        await app.ImportAsync("item", file, new() { NullText = nullText });

        Assert.Equal(expected, await NamesAndPricesAsync());
    }

    [Theory]
    [InlineData("name,price\nNULL,1")]
    [InlineData("name,zip\nNULL,NULL")]
    [InlineData("name,price\nNULL,\\N")]
    public async Task A_mark_that_only_text_columns_have_is_refused_with_the_option_that_settles_it(string file) =>
        Assert.Contains("nullText=NULL (--null-text", (await app.RefusalAsync("item", file)).Message);

    [Fact]
    public async Task A_result_that_was_pasted_into_a_workbook_is_read_the_same()
    {
        await app.ImportAsync("item", OfSheet(Rows([Text("name"), Text("price")], [Text("NULL"), Text("NULL")])));

        Assert.Equal(["-|-"], await NamesAndPricesAsync());
    }

    [Theory]
    [InlineData(null)]
    [InlineData("NULL")]
    public async Task An_export_keeps_its_text(string? nullText)
    {
        await app.CreateAsync("item", """{"name": "NULL"}""");

        await app.ImportAsync("item", await app.ExportAsync("item", TransferFormat.Csv), new() { NullText = nullText });

        Assert.Equal(["NULL|-"], await NamesAndPricesAsync());
    }

    [Theory]
    [InlineData(" name | zip\n------+-----\n Tea  | 1\n(1 row)\n")]
    [InlineData("name,zip\n----,---\nTea,1\n\n(1 rows affected)\n")]
    [InlineData("| name | zip |\n|:---|--:|\n| Tea | 1 |\n")]
    [InlineData("name\tzip\nTea\t1\n\\.\n")]
    [InlineData("name,zip\r\nTea,1\r\n\u001A")]
    [InlineData("Name,ZIP\nname,zip\nTea,1\n")]
    [InlineData("name,zip\nTea,1\n\uFEFFname,zip\n")]
    [InlineData("\"name\",\"zip\"\nTea,1\n\uFEFF\"name\",\"zip\"\n")]
    public async Task What_is_printed_around_a_table_makes_no_record(string file)
    {
        await app.ImportAsync("item", file);

        Assert.Equal(["Tea|1"], await app.ListAsync("item", "name", "zip"));
    }

    [Theory]
    [InlineData("name,zip\nTea,1\nzip,name\n2,Pot\n", "row 3")]
    [InlineData("name,zip\nTea,1\nname,zip,price\nPot,2,3\n", "row 1")]
    public async Task Tables_of_different_columns_in_one_file_are_refused(string file, string place)
    {
        var refusal = await app.RefusalAsync("item", file);

        Assert.Equal([place], refusal.Paths());
        Assert.Contains("header of another table", refusal.Message);
    }

    private async Task<IEnumerable<string>> NamesAndPricesAsync() =>
        (await app.ListAsync("item", "name", "price")).Select(row => row.Replace("null", "-", StringComparison.Ordinal));
}
