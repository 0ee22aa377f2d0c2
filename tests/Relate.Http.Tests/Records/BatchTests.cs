namespace Relate.Http.Tests.Records;

public sealed class BatchTests : CrmTest
{
    private const string NewDeal = """{"op": "create", "object": "deal", "attributes": {}}""";

    [Fact]
    public async Task Results_come_in_order_and_a_ref_may_name_a_later_record()
    {
        var reply = await BatchAsync(
            """{"op": "update", "object": "deal", "id": "d4", "ifMatch": 1, "attributes": {"owner": "cy"}}""",
            """{"op": "upsert", "object": "person", "id": "cy", "attributes": {"email": "cy@example.com"}}""",
            """{"op": "delete", "object": "deal", "id": "d1", "ifMatch": "\"1\""}""");

        Assert.Equal(("cy", "cy", null), (reply["results.0.owner"], reply["results.1.id"], reply["results.2"]));
        Assert.Equal("d4 d3 d2", await IdsAsync("/deals"));
    }

    [Theory]
    [InlineData("""{"op": "create", "object": "deal", "attributes": {"owner": "nobody"}}""", "400 REF_NOT_FOUND owner")]
    [InlineData("""{"op": "update", "object": "deal", "id": "d1", "ifMatch": 5, "attributes": {}}""", "412 REVISION_CONFLICT")]
    [InlineData("""{"op": "delete", "object": "deal", "id": "none"}""", "404 RECORD_NOT_FOUND")]
    [InlineData("""{"op": "create", "object": "deal", "attributes": {"value": "x"}}""", "400 VALIDATION_ERROR value")]
    [InlineData("""{"op": "create", "object": "_list", "attributes": {}}""", "400 VALIDATION_ERROR object")]
    [InlineData("""{"op": "replace", "object": "deal"}""", "400 VALIDATION_ERROR op")]
    [InlineData("""{"op": "update", "object": "deal"}""", "400 VALIDATION_ERROR id")]
    public async Task One_bad_operation_stops_them_all_and_is_named(string operation, string outcome)
    {
        var reply = await BatchAsync(NewDeal, operation, NewDeal);

        Assert.Equal((outcome, "1"), (reply.Outcome, reply["error.index"]));
        Assert.Equal("4", await CountAsync("/deals/count"));
    }

    [Fact]
    public async Task Records_made_together_get_version_7_ids_that_rise_by_random_steps()
    {
        const int Count = 200;
        var reply = await BatchAsync([.. Enumerable.Repeat(NewDeal, Count)]);

        var ids = Enumerable.Range(0, Count).Select(index => reply[$"results.{index}.id"]![^36..]).ToList();
        var tails = ids.ConvertAll(id => Convert.ToInt64(id[^12..], 16));
        var steps = tails.Zip(tails.Skip(1), (earlier, later) => (later - earlier) & 0xFFFF_FFFF_FFFF);

        Assert.All(ids, id => Assert.Equal(7, Guid.Parse(id).Version));
        Assert.Equal(ids.Order(StringComparer.Ordinal), ids);
        Assert.Distinct(steps);
    }

    [Fact]
    public async Task A_bad_ref_is_named_among_repeated_good_ones()
    {
        const string ForAda = """{"op": "create", "object": "deal", "attributes": {"owner": "ada"}}""";
        const string ForNobody = """{"op": "create", "object": "deal", "attributes": {"owner": "nobody"}}""";

        var reply = await BatchAsync(ForAda, ForAda, ForNobody, ForAda, ForNobody);

        Assert.Equal(("400 REF_NOT_FOUND owner", "2"), (reply.Outcome, reply["error.index"]));
    }

    [Fact]
    public async Task A_parent_may_be_deleted_before_the_child_that_restricts_it()
    {
        await Api.CreateAsync("/notes", """{"id": "n", "author": "ada"}""");
        const string DeleteAda = """{"op": "delete", "object": "person", "id": "ada"}""";

        var alone = await BatchAsync(NewDeal, DeleteAda);
        var together = await BatchAsync(DeleteAda, """{"op": "delete", "object": "note", "id": "n"}""");

        Assert.Equal(("409 REF_CONSTRAINT author", "1", "200"), (alone.Outcome, alone["error.index"], together.Outcome));
    }

    [Fact]
    public async Task A_new_child_of_a_deleted_parent_is_refused_and_not_swept_away()
    {
        var reply = await BatchAsync(
            """{"op": "create", "object": "note", "attributes": {"deal": "d1"}}""",
            """{"op": "delete", "object": "deal", "id": "d1"}""");

        Assert.Equal("400 REF_NOT_FOUND deal", reply.Outcome);
    }

    [Fact]
    public async Task A_record_made_again_under_a_deleted_id_does_not_inherit_its_children()
    {
        await Api.CreateAsync("/deals/d1/notes");

        await BatchAsync(
            """{"op": "delete", "object": "deal", "id": "d1"}""", """{"op": "create", "object": "deal", "id": "d1"}""");

        Assert.Equal(("200", "0"), (await OutcomeAsync("GET /deals/d1"), await CountAsync("/notes/count")));
    }

    private Task<ApiReply> BatchAsync(params string[] operations) =>
        Api.SendAsync("POST /batch", $$"""{"operations": [{{string.Join(',', operations)}}]}""");
}
