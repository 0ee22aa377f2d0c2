namespace Relate.Http.Tests.Edge;

public sealed class ReplySizeTests : CrmTest
{
    private const string Large = "/deals?value[gte]=1000";

    private protected override Dictionary<string, string?> Settings => new() { ["Relate:Limits:MaxReplyBytes"] = "3500" };

    [Theory]
    [InlineData("&order=asc", "n0 n1 n2 n3 n4 n5 n6")]
    [InlineData("&orderBy=value", "n6 n5 n4 n3 n2 n1 n0")]
    [InlineData("&orderBy=title&order=asc", "n0 n5 n3 n1 n6 n4 n2")]
    public async Task A_page_of_large_records_ends_early_and_its_cursor_loses_none(string order, string ids)
    {
        await CreateLargeDealsAsync();

        var first = await Api.MustAsync($"GET {Large}{order}");

        Assert.Equal(ids.Split(' ')[..3], first.Pick("id"));
        Assert.Contains("rel=\"next\"", first.Headers["Link"]);
        Assert.Equal(ids.Split(' '), await Api.WalkAsync(Large + order));
    }

    [Fact]
    public async Task A_record_that_is_larger_than_a_page_has_one_to_itself()
    {
        await CreateLargeDealsAsync(length: 4000);

        Assert.Equal("n0 n5 n3 n1 n6 n4 n2".Split(' '), await Api.WalkAsync($"{Large}&orderBy=title&order=asc"));
    }

    [Fact]
    public async Task A_static_list_is_cut_by_the_size_of_its_records()
    {
        await CreateLargeDealsAsync();
        var list = await Api.CreateAsync("/lists", """{"name": "large", "object": "deal", "type": "static"}""");
        await Api.MustAsync($"POST /lists/{list}/items", """{"recordIds": ["n0", "n1", "n2", "n3", "n4"]}""");

        Assert.Equal("n4 n3 n2", await IdsAsync($"/lists/{list}/items"));
        Assert.Equal(["n4", "n3", "n2", "n1", "n0"], await Api.WalkAsync($"/lists/{list}/items"));
    }

    [Theory]
    [InlineData("/deals?orderBy=title&offset=5")]
    [InlineData("/deals/aggregate?$groupBy=title")]
    [InlineData("/deals/aggregate?$groupBy=value&$max=title")]
    public async Task A_query_that_would_hold_too_much_text_is_refused(string path)
    {
        await CreateLargeDealsAsync();

        var reply = await Api.SendAsync($"GET {path}");

        Assert.Equal(413, reply.Status);
        Assert.Contains("MaxReplyBytes", reply["error.message"]);
    }

    [Fact]
    public async Task A_batch_whose_results_are_too_large_changes_nothing()
    {
        await CreateLargeDealsAsync();
        var updates = Enumerable.Range(0, 4)
            .Select(value => $$"""{"op": "update", "object": "deal", "id": "n0", "attributes": {"value": {{value}} } }""");

        var reply = await Api.SendAsync("POST /batch", $$"""{"operations": [{{string.Join(',', updates)}}]}""");

        Assert.Equal(413, reply.Status);
        Assert.Contains("MaxReplyBytes", reply["error.message"]);
        Assert.Equal("1", (await Api.MustAsync("GET /deals/n0"))["_rev"]);
    }

    private async Task CreateLargeDealsAsync(int length = 1000)
    {
        for (var number = 0; number < 7; number++)
        {
            var title = $"{number * 3 % 7}".PadRight(length, 'x');
            await Api.CreateAsync("/deals", $$"""{"id": "n{{number}}", "value": {{1000 + number}}, "title": "{{title}}"}""");
        }
    }
}
