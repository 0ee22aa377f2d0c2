using Relate.Tests.Migrations;
using Relate.Tests.Transfer;
using Relate.Transfer;

namespace Relate.Tests.Many;

public sealed class ArrayTransferTests : IAsyncLifetime
{
    private static readonly string Schema = Deployments.Objects("""
        't': {'uniqueBy': 'code', 'attributes': {
          'code': 'text',
          'tags': {'type': 'text', 'many': true},
          'sizes': {'type': 'number', 'many': true},
          'kinds': {'type': 'select', 'options': ['bug', 'big, slow'], 'many': true},
          'needs': {'type': 'ref', 'object': 't', 'many': true}}}
        """);

    private TestApp app = null!;

    public async ValueTask InitializeAsync() => app = await TestApp.StartAsync(Schema);

    public ValueTask DisposeAsync() => app.DisposeAsync();

    [Theory]
    [InlineData("tags", "red, blue,red,", "['red','blue']")]
    [InlineData("tags", "Doe, Jane; Roe, Sam", "['Doe, Jane','Roe, Sam']")]
    [InlineData("tags", "a; b\nc", "['a; b','c']")]
    [InlineData("tags", "'a; b', c", "['a; b','c']")]
    [InlineData("tags", "[' a', 'b,c']", "[' a','b,c']")]
    [InlineData("tags", "[urgent], new", "['[urgent]','new']")]
    [InlineData("tags", @"{a,'b, \\c'}", @"['a','b, \\c']")]
    [InlineData("tags", "[]", "null")]
    [InlineData("sizes", "1, 2.5", "[1,2.5]")]
    [InlineData("sizes", "1,5; 2", "[1.5,2]")]
    [InlineData("sizes", "{1,2}", "[1,2]")]
    [InlineData("kinds", "big, slow", "['big, slow']")]
    [InlineData("kinds", "Bug; big, slow", "['bug','big, slow']")]
    public async Task A_cell_holds_a_list_as_people_and_programs_write_it(string column, string cell, string stored)
    {
        await app.ImportAsync("t", Csv(column, cell));

        Assert.Equal([Deployments.Quoted(stored)], await app.ListAsync("t", column));
    }

    [Fact]
    public async Task One_separator_holds_for_a_whole_column()
    {
        await app.ImportAsync("t", Csv("tags", "Doe, Jane", "Roe, Sam; Poe, Al"));

        Assert.Contains("""["Doe, Jane"]""", await app.ListAsync("t", "tags"));
    }

    [Theory]
    [InlineData("sizes", "1,500", "semicolons")]
    [InlineData("sizes", "1; big", "not a number")]
    [InlineData("tags", "['a', 'b'", "JSON array")]
    [InlineData("kinds", "bug; idea", "one of")]
    [InlineData("needs", "nobody", "There is no t")]
    public async Task A_cell_that_is_unclear_or_does_not_fit_is_refused(string column, string cell, string reason) =>
        Assert.Contains(reason, (await app.RefusalAsync("t", Csv(column, cell))).Issues.Single().Message);

    [Fact]
    public async Task Each_value_of_a_ref_may_be_an_id_or_a_unique_value_of_a_record_or_of_a_later_row()
    {
        await app.AddAsync("t", "{'id':'x','code':'X'}", "{'id':'y'}");

        await app.ImportAsync("t", "id,code,needs\na,A,B; X; y\nb,B,A\n");

        Assert.Equal(
            ["{'id':'a','code':'A','needs':['b','x','y']}", "{'id':'b','code':'B','needs':['a']}"],
            (await app.DumpAsync("t"))[..2]);
        Assert.Empty(await app.FaultsAsync());
    }

    [Theory]
    [InlineData(TransferFormat.Csv)]
    [InlineData(TransferFormat.Json)]
    [InlineData(TransferFormat.Ndjson)]
    [InlineData(TransferFormat.Rljson)]
    public async Task An_export_is_imported_as_it_was(TransferFormat format)
    {
        await app.AddAsync(
            "t",
            "{'id':'a','tags':['=1','a;=b',' ','','x\\ny'],'sizes':[1.234,1000],'needs':['b']}",
            "{'id':'b','kinds':['big, slow']}");
        await using var other = await TestApp.StartAsync(Schema);

        await other.ImportAsync("t", await app.ExportAsync("t", format));

        Assert.Equal(await app.DumpAsync("t"), await other.DumpAsync("t"));
    }

    private static string Csv(string column, params string[] cells) =>
        $"code,{column}\n{string.Concat(cells.Select((cell, row) => $"r{row},\"{cell.Replace("'", "\"\"")}\"\n"))}";
}
