using System.Text;
using Relate.Transfer;

namespace Relate.Tests.Transfer;

public sealed class RljsonTests
{
    /// <summary>The expected hashes are those in the tests and example output of github.com/rljson/hash.</summary>
    [Theory]
    [InlineData("""{"key": "value"}""", "5Dq88zdSRIOcAS-WM_lYYt")]
    [InlineData("""{"key": "value", "_hash": "old", "absent": null}""", "5Dq88zdSRIOcAS-WM_lYYt")]
    [InlineData("""{"key": 1.0}""", "t4HVsGBJblqznOBwy6IeLt")]
    [InlineData("""{"key": true}""", "dNkCrIe79x2dPyf5fywwYO")]
    [InlineData("""{"key": [1, 2, null, 3]}""", "TJBZ_lVlkDw6WlF8esM0I5")]
    [InlineData("""{"array": ["key", 1.0, true, {"key1": "value1"}, {"key0": "value0"}]}""", "13h_Z0wZCF4SQsTyMyq5dV")]
    [InlineData("""{"array": [["key", 1.0, true], "hello"]}""", "1X_6COC1sP5ECuHvKtVoDT")]
    [InlineData("""{"child": {"e": 4, "d": 3}, "b": "1", "a": "0"}""", "k-3v5I-Q6Q9vPdVJxsMYUk")]
    public void Hashes_match_those_of_the_rljson_project(string json, string hash) =>
        Assert.Equal(hash, RljsonHash.Of(TestApp.Json(json)));

    /// <summary>So are the spellings of fractions.</summary>
    [Theory]
    [InlineData("-0", "0")]
    [InlineData("0.123456789", "12345679p8")]
    [InlineData("9.999999995", "1000000000p8")]
    [InlineData("-0.000000016", "-2p8")]
    [InlineData("99.99999995", "1000000000p7")]
    [InlineData("-9999.1", "-999910000p5")]
    [InlineData("1000000.001", "100000000p2")]
    [InlineData("-100000000.49", "-10000000049p2")]
    public void Numbers_are_hashed_as_that_project_spells_them(string json, string spelling) =>
        Assert.Equal(spelling, RljsonHash.Spell(TestApp.Json(json)));

    [Fact]
    public async Task Every_object_of_an_export_carries_its_hash()
    {
        await using var app = await TestApp.StartAsync(Files.Schema);
        await app.CreateAsync("item", ["""{"price": 1.5, "details": {"parts": [{"a": 1}]}}""", """{"name": "a \"b\""}"""]);
        var objects = 0;

        RljsonHash.Of(JsonText.Parse(await app.ExportAsync("item", TransferFormat.Rljson)), (json, hash) =>
        {
            Assert.Equal(hash, json.GetProperty("_hash").GetString());
            objects++;
        });

        Assert.Equal(6, objects);
    }

    [Theory]
    [InlineData("Pot", "Pan", "row 2, column _hash", "changed after it was hashed")]
    [InlineData("components", "layers", "file", "Table \"items\" is damaged")]
    [InlineData("\"items\"", "\"item\"", "file", "The file is damaged")]
    public async Task A_change_after_hashing_is_refused(string from, string to, string path, string cause)
    {
        await using var app = await TestApp.StartAsync(Files.Schema);
        await app.CreateAsync("item", ["""{"name": "Tea"}""", """{"name": "Pot"}"""]);
        var file = Encoding.UTF8.GetString(await app.ExportAsync("item", TransferFormat.Rljson));

        var issue = Assert.Single((await app.RefusalAsync("item", file.Replace(from, to))).Issues);

        Assert.Equal(path, issue.Path);
        Assert.Contains(cause, issue.Message);
    }

    [Fact]
    public async Task An_export_imports_back_though_an_attribute_has_the_name_of_its_table()
    {
        await using var app = await TestApp.StartAsync("""{"objects": {"setting": {"attributes": {"settings": "json"}}}}""");
        await app.CreateAsync("setting", ["""{"settings": {"dark": true}}"""]);

        var result = await app.ImportAsync("setting", await app.ExportAsync("setting", TransferFormat.Rljson));

        Assert.Equal((0, 1), (result.Created, result.Updated));
    }

    [Fact]
    public async Task The_objects_own_table_is_taken_from_a_file_of_several_whatever_the_order_of_its_keys()
    {
        await using var app = await TestApp.StartAsync(Files.Schema);
        const string Bare =
            """{"others": {"_data": []}, "companies": {"_data": [{"name": "Acme"}], "_cfg": {"a": 1}, "_type": "x"}}""";
        var file = $$"""{"_hash": "{{RljsonHash.Of(TestApp.Json(Bare))}}", {{Bare[1..]}}""";

        await app.ImportAsync("company", file);

        Assert.Equal(["Acme"], await app.ListAsync("company", "name"));
        Assert.Contains("others, companies", (await app.RefusalAsync("item", file)).Message);
    }
}
