namespace Relate.Http.Tests.Records;

public sealed class IncrementTests : IAsyncLifetime
{
    private const string Schema = """
        {"objects": {
          "post": {"uniqueBy": "slug", "attributes": {
            "slug": "text", "data": "json", "votes": {"type": "number", "rules": "min:0"}, "views": "number", "margin": "number",
            "score": {"type": "number", "readOnly": true}, "pin": {"type": "number", "writeOnly": true}}}},
         "access": {"roles": {"voter": {"permissions": ["post.*"], "hidden": ["post.margin"]}}}}
        """;

    private TestApi api = null!;
    private ApiClient voter = null!;

    public async ValueTask InitializeAsync()
    {
        api = await TestApi.StartAsync(Schema, new() { Open = false });
        voter = await api.WithKeyAsync("voter");
        await voter.CreateAsync("/posts", """{"id": "p", "slug": "first", "votes": 2}""");
    }

    public ValueTask DisposeAsync() => api.DisposeAsync();

    [Theory]
    [InlineData("votes", "1", "3")]
    [InlineData("votes", "-2", "0")]
    [InlineData("votes", "0.1", "2.1")]
    [InlineData("views", "-5", "-5")]
    public async Task It_adds_exactly_and_counts_a_missing_number_as_0(string attribute, string by, string sum) =>
        Assert.Equal(sum, (await voter.MustAsync("PATCH /posts/p", $$"""{"{{attribute}}": {"$inc": {{by}} } }"""))[attribute]);

    [Theory]
    [InlineData("""{"votes": {"$inc": -3}}""", "400 VALIDATION_ERROR votes", "at least 0")]
    [InlineData("""{"votes": {"$inc": "1"}}""", "400 VALIDATION_ERROR votes", "without the quotes")]
    [InlineData("""{"votes": {"$inc": null}}""", "400 VALIDATION_ERROR votes", "must be a number")]
    [InlineData("""{"votes": {"$inc": 1e60}}""", "400 VALIDATION_ERROR votes", "the result of this $inc")]
    [InlineData("""{"votes": {"$mul": 2}}""", "400 VALIDATION_ERROR votes", "Send votes a value, or $inc.")]
    [InlineData("""{"votes": {"$inc": 1, "by": 2}}""", "400 VALIDATION_ERROR votes", "not an update operator")]
    [InlineData("""{"slug": {"$inc": 1}}""", "400 VALIDATION_ERROR slug", "works only on a number")]
    [InlineData("""{"score": {"$inc": 1}}""", "400 VALIDATION_ERROR score", "kept by the server")]
    [InlineData("""{"margin": {"$inc": 0}}""", "403 FORBIDDEN margin", "may not set")]
    [InlineData("""{"pin": {"$inc": 1}}""", "403 FORBIDDEN pin", "may not read")]
    public async Task A_refusal_names_its_cause_and_changes_nothing(string body, string outcome, string cause)
    {
        var reply = await voter.SendAsync("PATCH /posts/p", body);

        Assert.Equal(outcome, reply.Outcome);
        Assert.Contains(cause, reply["error.message"]);
        Assert.Equal("1", (await voter.MustAsync("GET /posts/p"))["_rev"]);
    }

    [Fact]
    public async Task The_description_offers_it_for_the_numbers_that_a_caller_can_read()
    {
        var document = await (await api.WithKeyAsync("admin")).MustAsync("GET /openapi.json");
        var changes = TestApp.Json(document["components.schemas"]!).GetProperty("post.update").GetProperty("properties");

        Assert.Equal(
            ["votes", "views", "margin"],
            changes.EnumerateObject().Where(field => field.Value.GetRawText().Contains("$inc")).Select(field => field.Name));
    }

    [Fact]
    public async Task A_create_takes_no_operator() =>
        Assert.Equal("400 VALIDATION_ERROR votes", await voter.OutcomeAsync("POST /posts", """{"votes": {"$inc": 1}}"""));

    [Fact]
    public async Task A_json_attribute_stores_what_looks_like_an_operator() =>
        Assert.Equal("""{"$inc":1}""", (await voter.MustAsync("PATCH /posts/p", """{"data": {"$inc": 1}}"""))["data"]);

    [Fact]
    public async Task An_upsert_counts_from_0_and_then_on()
    {
        const string Visit = """{"slug": "second", "views": {"$inc": 1}}""";

        Assert.Equal("1", (await voter.MustAsync("PUT /posts", Visit))["views"]);
        Assert.Equal("2", (await voter.MustAsync("PUT /posts", Visit))["views"]);
    }

    [Fact]
    public async Task Each_operation_of_a_batch_adds_to_what_the_last_left()
    {
        const string Vote = """{"op": "update", "object": "post", "id": "p", "attributes": {"votes": {"$inc": 1}}}""";

        var reply = await voter.MustAsync("POST /batch", $$"""{"operations": [{{Vote}}, {{Vote}}]}""");

        Assert.Equal(("3", "4"), (reply["results.0.votes"], reply["results.1.votes"]));
    }

    [Fact]
    public async Task Callers_who_race_each_get_a_different_sum()
    {
        var replies = await Task.WhenAll(
            Enumerable.Range(0, 40).Select(_ => voter.MustAsync("PATCH /posts/p", """{"views": {"$inc": 1}}""")));

        Assert.Equal(Enumerable.Range(1, 40), replies.Select(reply => reply.Json.GetProperty("views").GetInt32()).Order());
    }
}
