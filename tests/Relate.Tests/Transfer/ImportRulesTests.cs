using Relate.Transfer;

namespace Relate.Tests.Transfer;

public sealed class ImportRulesTests
{
    private const string Schema = """
        {"objects": {
          "part": {"uniqueBy": "code", "unique": [["shelf", "bin"]], "attributes": {
            "code": {"type": "text", "rules": "trim|apply"}, "shelf": "text", "bin": "number",
            "state": {"type": "text", "default": "new", "rules": "max:4"}}}
        }}
        """;

    [Fact]
    public async Task A_unique_value_is_looked_up_as_its_rules_would_store_it()
    {
        await using var app = await TestApp.StartAsync(Schema);
        await app.CreateAsync("part", """{"id": "p", "code": "a1"}""");

        var result = await app.ImportAsync("part", """[{"code": " a1 ", "shelf": "top"}]""");

        Assert.Equal(1, result.Updated);
        Assert.Equal(["p|a1|top"], await app.ListAsync("part", "id", "code", "shelf"));
    }

    [Fact]
    public async Task Rules_and_composite_keys_are_checked_before_anything_is_written()
    {
        await using var app = await TestApp.StartAsync(Schema);

        var refusal = await app.RefusalAsync("part", "Shelf,Bin,State\ntop,1,\ntop,2,broken\ntop,1,");

        Assert.Equal(["row 3, column State", "row 4, column Shelf"], refusal.Paths());
        Assert.Contains("Row 2 has the same shelf and bin", refusal.Message);
    }

    [Theory]
    [InlineData(TransferFormat.Csv)]
    [InlineData(TransferFormat.Ndjson)]
    public async Task An_empty_cell_takes_its_default_but_an_exported_record_stays_without(TransferFormat format)
    {
        await using var source = await TestApp.StartAsync(Schema);
        await using var target = await TestApp.StartAsync(Schema);
        await source.ImportAsync("part", "id,state\na,\nb,");
        await source.UpdateAsync("part", "b", """{"state": null}""");

        await target.ImportAsync("part", await source.ExportAsync("part", format));

        Assert.Equal(["a|new", "b|null"], await target.ListAsync("part", "id", "state"));
    }
}
