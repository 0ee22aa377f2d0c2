using System.Text.Json;

namespace Relate.Http.Tests.Many;

public sealed class ArrayTests : ManyTest
{
    [Theory]
    [InlineData("tags", "['y', 'x', 'y', 'X']", "['y','x','X']")]
    [InlineData("tags", "[]", null)]
    [InlineData("sizes", "[2, 1.50, 2.0]", "[2,1.5]")]
    [InlineData("kinds", "['chore', 'bug']", "['chore','bug']")]
    public async Task An_array_keeps_its_order_and_holds_each_value_once(string attribute, string sent, string? stored)
    {
        await AddAsync("a", $"'{attribute}': {sent}");

        Assert.Equal(stored, await StoredAsync("a", attribute));
    }

    [Theory]
    [InlineData("tags", "'x'")]
    [InlineData("tags", "['x', null]")]
    [InlineData("tags", "[['x']]")]
    [InlineData("sizes", "['1']")]
    [InlineData("kinds", "['bug', 'idea']")]
    [InlineData("about", "['bug']")]
    [InlineData("notes", "['a', 'b', 'c', 'd']")]
    public async Task A_value_that_does_not_fit_is_refused(string attribute, string sent) =>
        Assert.Equal(
            $"400 VALIDATION_ERROR {attribute}", await Api.OutcomeAsync("POST /issues", Json($"{{'{attribute}': {sent}}}")));

    [Fact]
    public async Task An_array_holds_a_hundred_values_and_the_refusal_of_more_names_the_setting()
    {
        await AddAsync("a", $"'tags': {Tags(100)}");
        await Api.MustAsync("PATCH /issues/a", """{"rank": 1}""");

        var refusal = await Api.SendAsync("PATCH /issues/a", $$"""{"tags": {{Tags(101)}}}""");

        Assert.Equal(("LIMIT_EXCEEDED", "tags"), (refusal["error.code"], refusal["error.field"]));
        Assert.Contains("Relate:Limits:MaxManyValues", refusal["error.message"]);
        Assert.Equal(["1"], (await Api.MustAsync("GET /issues?tags[has]=t99")).Pick("rank"));

        static string Tags(int count) => JsonSerializer.Serialize(Enumerable.Range(0, count).Select(number => $"t{number}"));
    }

    [Theory]
    [InlineData("tags[has]=x", "a c")]
    [InlineData("tags[hasAny]=x,y", "a b c")]
    [InlineData("tags[hasAny]=x,y&rank[gte]=2", "b c")]
    [InlineData("tags[hasAny][]=x&tags[hasAny][]=z", "a c")]
    [InlineData("tags[hasAll]=x,y", "a")]
    [InlineData("tags[null]=true", "d")]
    [InlineData("tags[null]=false", "a b c")]
    [InlineData("notes[hasAny]=x,y", "a b c")]
    [InlineData("notes[hasAll]=y,x", "a")]
    [InlineData("sizes[has]=2.0", "a")]
    [InlineData("code=A", "a")]
    [InlineData("$search=z", "c")]
    [InlineData("""$where={"$not":{"tags":{"has":"x"}}}""", "b d")]
    [InlineData("""$where={"$or":[{"tags":{"has":"x"}},{"tags":{"has":"y"}}]}""", "a b c")]
    public async Task A_filter_finds_and_counts_each_record_once_with_or_without_an_index(string filter, string ids)
    {
        await AddAsync("a", "'tags': ['x', 'y'], 'notes': ['x', 'y'], 'rank': 1, 'code': 'A', 'sizes': [1, 2]");
        await AddAsync("b", "'tags': ['y'], 'notes': ['y'], 'rank': 2");
        await AddAsync("c", "'tags': ['z', 'x'], 'notes': ['z', 'x'], 'rank': 3");
        await AddAsync("d", "'rank': 4");

        Assert.Equal(ids, await FoundAsync($"/issues?{filter}"));
        Assert.Equal(ids, string.Join(' ', await Api.WalkAsync($"/issues?{filter}&orderBy=rank&order=asc&limit=1")));
        Assert.Equal($"{ids.Split(' ').Length}", (await Api.MustAsync($"GET /issues/count?{filter}"))["count"]);
    }

    [Fact]
    public async Task An_index_finds_a_value_and_orders_by_its_next_column()
    {
        var plan = await Api.MustAsync("GET /issues?tags[has]=x&orderBy=rank&order=asc&$explain=true");

        Assert.Equal(("index", "false", "false"), (plan["strategy"], plan["filtersRows"], plan["sortsInMemory"]));
    }

    [Fact]
    public async Task Long_texts_that_share_an_index_key_are_told_apart()
    {
        var start = new string('x', 300);
        await AddAsync("a", $"'tags': ['{start}1', '{start}2']");
        await AddAsync("b", $"'tags': ['{start}1', '{start}2']");

        await Api.MustAsync("PATCH /issues/b", Json($"{{'tags': ['{start}2']}}"));

        Assert.Equal(
            ("a", "a b"), (await FoundAsync($"/issues?tags[has]={start}1"), await FoundAsync($"/issues?tags[has]={start}2")));
    }

    [Theory]
    [InlineData("tags=x", "Filter it with has")]
    [InlineData("tags[gt]=x", "Filter it with has")]
    [InlineData("rank[has]=1", "holds one value")]
    [InlineData("sizes[has]=big", "needs a number")]
    [InlineData("""$where={"tags":{"has":null}}""", "tags[null]=true")]
    [InlineData("""$where={"tags":{"hasAll":"x"}}""", "needs an array")]
    [InlineData("orderBy=tags", "no order")]
    public async Task A_query_that_does_not_suit_an_array_is_refused_with_the_cure(string query, string advice)
    {
        var reply = await Api.SendAsync($"GET /issues?{query}");

        Assert.Equal(400, reply.Status);
        Assert.Contains(advice, reply["error.message"]);
    }

    [Theory]
    [InlineData("'attributes': {'a': {'type': 'date', 'many': true}}", "attributes.a.many")]
    [InlineData(
        "'attributes': {'a': {'type': 'ref', 'object': 't', 'many': true, 'onDelete': 'cascade'}}", "attributes.a.onDelete")]
    [InlineData("'attributes': {'a': {'type': 'ref', 'object': 't', 'many': true, 'oneToOne': true}}", "attributes.a.oneToOne")]
    [InlineData("'attributes': {'a': {'type': 'text', 'many': true}}, 'uniqueBy': 'a'", "uniqueBy")]
    [InlineData("'attributes': {'a': {'type': 'text', 'many': true}}, 'ownedBy': 'a'", "ownedBy")]
    [InlineData(
        "'attributes': {'a': {'type': 'text', 'many': true}, 'b': {'type': 'text', 'many': true}}, 'indexes': [['a', 'b']]",
        "indexes")]
    public void A_schema_that_asks_what_an_array_cannot_do_is_refused(string entry, string path)
    {
        var error = Assert.Throws<InvalidSchemaException>(() => RelateSchema.Parse(Json($"{{'objects': {{'t': {{{entry}}}}}}}")));

        Assert.Contains($"objects.t.{path}", error.Message);
    }

    [Theory]
    [InlineData("tags=y&tags=x%2Cz", "tags", "['y','x,z']")]
    [InlineData("tags%5B%5D=y", "tags", "['y']")]
    [InlineData("sizes=&sizes=1.50&sizes=2", "sizes", "[1.5,2]")]
    [InlineData("tags=", "tags", null)]
    public async Task A_form_gives_a_field_for_each_value(string form, string attribute, string? stored)
    {
        await AddAsync("a", "'tags': ['old']");

        var reply = await Api.SendContentAsync(
            "PATCH /issues/a", new StringContent(form, null, "application/x-www-form-urlencoded"));

        Assert.Equal((200, stored), (reply.Status, await StoredAsync("a", attribute)));
    }

    [Fact]
    public async Task A_group_counts_a_record_under_each_value_and_the_total_counts_it_once()
    {
        await AddAsync("a", "'tags': ['x', 'y'], 'rank': 1");
        await AddAsync("b", "'tags': ['y'], 'rank': 2");
        await AddAsync("c", "'rank': 4");

        var all = await Api.MustAsync("GET /issues/aggregate?$groupBy=tags");
        var some = await Api.MustAsync("GET /issues/aggregate?tags[hasAny]=x,y&$sum=rank");

        Assert.Equal(("3", "1", "2", "1"), (all["count"], all["groups.x"], all["groups.y"], all["groups.null"]));
        Assert.Equal(("2", "3"), (some["count"], some["sum"]));
    }

    [Fact]
    public async Task A_role_may_test_an_array_and_its_feed_follows_a_record_out_of_view()
    {
        await Api.MustAsync("PUT /admin/roles/watcher", Json("""
            {'permissions': [{'allow': 'issue.read', 'where': {'watchers': {'has': '$caller.id'}}}]}
            """));
        var watcher = await Server.WithKeyAsync("watcher");
        var watchers = $"['{await watcher.IdAsync()}']";
        await AddAsync("a", $"'watchers': {watchers}");
        await AddAsync("b", "'rank': 1");
        var snapshot = await watcher.MustAsync("GET /sync");

        await Api.MustAsync("PATCH /issues/a", Json($"{{'watchers': {{'$remove': {watchers}}}}}"));

        var next = await watcher.MustAsync($"GET /sync?since={snapshot["next"]}");
        Assert.Equal(("put", "a", null), (snapshot["changes.0.op"], snapshot["changes.0.id"], snapshot["changes.1"]));
        Assert.Equal(("delete", "a"), (next["changes.0.op"], next["changes.0.id"]));
    }
}
