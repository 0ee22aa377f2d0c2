namespace Relate.Http.Tests.Relationships;

public sealed class RelationshipTests : CrmTest
{
    [Fact]
    public async Task A_records_relationships_are_those_from_and_to_it_each_once()
    {
        var from = await Api.CreateAsync("/relationships", Body("knows", "ada", "person", "bo"));
        var to = await Api.CreateAsync("/relationships", Body("knows", "bo", "person", "ada"));
        var self = await Api.CreateAsync("/relationships", Body("knows", "ada", "person", "ada"));
        var signed = await Api.CreateAsync("/relationships", Body("signed", "ada", "deal", "d1"));

        Assert.Equal([signed, self, to, from], await Api.WalkAsync("/relationships/people/ada?limit=1"));
        Assert.Equal(signed, await IdsAsync("/relationships/person/ada?type=signed"));
        Assert.Equal($"{to} {from}", await IdsAsync("/relationships?type=knows&offset=1"));
    }

    [Fact]
    public async Task Attributes_stand_beside_the_ends_and_are_merged_by_an_update()
    {
        var id = await Api.CreateAsync(
            "/relationships", Body("signed", "ada", "deal", "d1", """{"role": "buyer", "tags": [1, null]}"""));

        var updated = await Api.MustAsync($"PATCH /relationships/{id}", """{"role": "seller"}""");

        Assert.Equal(("seller", "[1,null]", "d1"), (updated["role"], updated["tags"], updated["to.id"]));
        Assert.Equal("400 VALIDATION_ERROR to", await OutcomeAsync($"PATCH /relationships/{id}", """{"to": "forged"}"""));
        Assert.Equal("204", await OutcomeAsync($"DELETE /relationships/{id}"));
        Assert.Equal("404 RELATIONSHIP_NOT_FOUND", await OutcomeAsync($"DELETE /relationships/{id}"));
    }

    [Theory]
    [InlineData("owns", "ada", "deal", "d1", "400 VALIDATION_ERROR type")]
    [InlineData("knows", "ada", "deal", "d1", "400 VALIDATION_ERROR type")]
    [InlineData("knows", "ada", "robot", "r", "400 VALIDATION_ERROR to")]
    [InlineData("knows", "nobody", "person", "bo", "400 REF_NOT_FOUND from")]
    [InlineData("knows", "ada", "person", "nobody", "400 REF_NOT_FOUND to")]
    public async Task It_must_be_declared_and_both_ends_must_exist(
        string type, string from, string toObject, string to, string outcome) =>
        Assert.Equal(outcome, await OutcomeAsync("POST /relationships", Body(type, from, toObject, to)));

    [Fact]
    public async Task Deleting_either_end_deletes_it()
    {
        await Api.CreateAsync("/relationships", Body("signed", "ada", "deal", "d1"));
        await Api.CreateAsync("/relationships", Body("signed", "bo", "deal", "d2"));
        var kept = await Api.CreateAsync("/relationships", Body("signed", "bo", "deal", "d3"));

        await Api.MustAsync("DELETE /people/ada");
        await Api.MustAsync("DELETE /deals/d2");

        Assert.Equal(kept, await IdsAsync("/relationships"));
    }

    private static string Body(string type, string from, string toObject, string to, string attributes = "null") => $$"""
        {"type": "{{type}}", "from": {"object": "person", "id": "{{from}}"}, "to": {"object": "{{toObject}}", "id": "{{to}}"},
         "attributes": {{attributes}} }
        """;
}
