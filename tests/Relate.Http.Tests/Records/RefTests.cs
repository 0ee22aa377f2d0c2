namespace Relate.Http.Tests.Records;

public sealed class RefTests : CrmTest
{
    [Fact]
    public async Task Nested_routes_list_and_create_a_parents_children()
    {
        var id = await Api.CreateAsync("/people/bo/deals", """{"owner": "ada"}""");
        var note = await Api.CreateAsync("/people/ada/notes/by/reader");

        Assert.Equal($"{id} d3", await IdsAsync("/people/bo/deals"));
        Assert.Equal("d2", await IdsAsync("/people/ada/deals?value[gt]=0.1"));
        Assert.Equal((note, ""), (await IdsAsync("/people/ada/notes/by/reader"), await IdsAsync("/people/ada/notes/by/author")));
        Assert.Equal("404 NOT_FOUND", await OutcomeAsync("GET /people/ada/notes"));
        Assert.Equal("400 REF_NOT_FOUND owner", await OutcomeAsync("POST /people/nobody/deals", "{}"));
    }

    [Fact]
    public async Task Set_null_clears_the_ref_and_none_leaves_it()
    {
        await Api.CreateAsync("/notes", """{"id": "n", "reader": "ada"}""");
        await Api.CreateAsync("/notes", """{"reader": "never checked"}""");

        await Api.MustAsync("DELETE /people/ada");

        var deal = await Api.MustAsync("GET /deals/d1");
        Assert.Equal((null, "2"), (deal["owner"], deal["_rev"]));
        Assert.Equal("ada", (await Api.MustAsync("GET /notes/n"))["reader"]);
    }

    [Fact]
    public async Task A_restriction_deep_in_a_cascade_stops_all_of_it()
    {
        await Api.CreateAsync("/notes", """{"id": "n1", "deal": "d1"}""");
        await Api.CreateAsync("/notes", """{"id": "n2", "parent": "n1"}""");
        var receipt = await Api.CreateAsync("/notes/n2/receipts");

        Assert.Equal("409 REF_CONSTRAINT note", await OutcomeAsync("DELETE /deals/d1"));
        Assert.Equal("2", await CountAsync("/notes/count"));

        await Api.MustAsync($"DELETE /receipts/{receipt}");
        await Api.MustAsync("DELETE /deals/d1");
        Assert.Equal("0", await CountAsync("/notes/count"));
    }

    [Fact]
    public async Task A_cascade_ends_however_deep_it_goes_and_round_a_cycle()
    {
        var ring = Enumerable.Range(0, 300).Select(n =>
            $$"""{"op": "create", "object": "note", "id": "n{{n}}", "attributes": {"parent": "n{{(n + 1) % 300}}"} }""");
        await Api.MustAsync("POST /batch", $$"""{"operations": [{{string.Join(',', ring)}}]}""");

        await Api.MustAsync("DELETE /notes/n0");

        Assert.Equal("0", await CountAsync("/notes/count"));
    }
}
