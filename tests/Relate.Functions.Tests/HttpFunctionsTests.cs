using Relate.Functions.Tests.StandIn;

namespace Relate.Functions.Tests;

public sealed class HttpFunctionsTests(OpenApp app) : IClassFixture<OpenApp>
{
    private readonly ApiClient api = app.Api;

    [Theory]
    [InlineData("/api/activities", "Activities")]
    [InlineData("/api/lists/big/items", "Lists")]
    [InlineData("/api/relationships/people/ada", "Relationships")]
    [InlineData("/api/people/ada/deals", "Resources")]
    [InlineData("/api/listsellers", "Resources")]
    [InlineData("/api/admin/keys", "Resources")]
    public void Each_group_of_routes_has_its_function(string path, string function) =>
        Assert.Equal(function, new HttpRoutes("api", app.Host.Functions).Match("GET", path)?.Name);

    [Fact]
    public async Task A_record_is_created_upserted_updated_and_deleted()
    {
        var id = await api.CreateAsync("/people", """{"email":"ada@example.com","name":"Ada"}""");
        await api.MustAsync("PUT /people", """{"email":"ada@example.com","tier":"vip"}""");
        await api.MustAsync($"PATCH /people/{id}", """{"name":"Zoë 東京 🚀"}""");

        var person = await api.MustAsync($"GET /people/{id}");
        Assert.Equal(("Zoë 東京 🚀", "vip"), (person["name"], person["tier"]));
        Assert.Equal(304, (await api.With("If-None-Match", person.Headers["ETag"]).SendAsync($"GET /people/{id}")).Status);

        Assert.Equal(204, (await api.SendAsync($"DELETE /people/{id}")).Status);
        Assert.Equal(404, (await api.SendAsync($"GET /people/{id}")).Status);
    }

    [Fact]
    public async Task A_form_and_a_head_request_pass_through_the_worker()
    {
        using var form = new MultipartFormDataContent { { new StringContent("form@example.com"), "email" } };
        var id = (await api.SendContentAsync("POST /people", form))["id"];
        using var change = new FormUrlEncodedContent([new("name", "Zoë B")]);

        Assert.Equal("Zoë B", (await api.SendContentAsync($"PATCH /people/{id}", change))["name"]);
        var head = await api.MustAsync($"HEAD /people/{id}");
        Assert.Equal(("\"2\"", ""), (head.Headers["ETag"], head.Text));
    }

    [Fact]
    public async Task Records_written_at_once_are_filtered_ordered_and_counted()
    {
        var deals = $"/people/{await NewPersonAsync()}/deals";
        await Task.WhenAll(
            Enumerable.Range(1, 20).Select(n => api.CreateAsync(deals, $$"""{"title":"At once","value":{{n}}}""")));

        var largest = await api.MustAsync($"GET {deals}?value[gt]=17&orderBy=value&order=asc");

        Assert.Equal(["18", "19", "20"], largest.Pick("value"));
        Assert.Equal("20", (await api.MustAsync("GET /deals/count?title=At+once"))["count"]);
    }

    [Fact]
    public async Task A_large_body_and_a_large_reply_pass_through_the_worker()
    {
        var owner = await NewPersonAsync();
        var attributes = $$"""{"owner":"{{owner}}","title":"{{new string('x', 250_000)}}"}""";
        var operations = Enumerable.Repeat($$"""{"op":"create","object":"deal","attributes":{{attributes}} }""", 5);

        await api.MustAsync("POST /batch", $$"""{"operations":[{{string.Join(',', operations)}}]}""");

        Assert.Equal(5, (await api.MustAsync($"GET /people/{owner}/deals")).Json.GetArrayLength());
    }

    [Fact]
    public async Task The_link_to_the_next_page_leads_through_the_host()
    {
        var deals = $"/people/{await NewPersonAsync()}/deals";
        var last = await api.CreateAsync(deals, """{"title":"A"}""");
        await api.CreateAsync(deals, """{"title":"B"}""");

        var first = await api.MustAsync($"GET {deals}?orderBy=title&order=desc&limit=1");
        var next = new Uri(new Uri($"{api.Root}{deals}"), first.Headers["Link"].Split('<', '>')[1]);

        Assert.Equal(app.Host.BaseAddress.Authority, next.Authority);
        Assert.Equal([last], (await api.MustAsync($"GET {next.PathAndQuery["/api".Length..]}")).Pick("id"));
    }

    [Fact]
    public async Task A_relationship_is_kept_until_its_record_is_deleted()
    {
        var person = await NewPersonAsync();
        var company = await api.CreateAsync("/companies", """{"domain":"acme.example"}""");
        var id = await api.CreateAsync(
            "/relationships",
            $$"""
            {"from":{"object":"person","id":"{{person}}"},"to":{"object":"company","id":"{{company}}"},
             "type":"works_at"}
            """);
        await api.MustAsync($"PATCH /relationships/{id}", """{"role":"CTO"}""");

        Assert.Equal(["CTO"], await api.WalkAsync($"/relationships/companies/{company}", "role"));

        await api.MustAsync($"DELETE /people/{person}");
        Assert.Empty(await api.WalkAsync($"/relationships/companies/{company}"));
    }

    [Fact]
    public async Task Activities_are_listed_newest_first()
    {
        var person = await NewPersonAsync();
        var record = $$"""{"object":"person","id":"{{person}}"}""";
        await api.CreateAsync("/activities", $$"""{"record":{{record}},"type":"called","occurredAt":"2024-02-01"}""");
        await api.CreateAsync("/activities", $$"""{"record":{{record}},"type":"met","occurredAt":"2024-01-01"}""");

        Assert.Equal(["called", "met"], await api.WalkAsync($"/activities/people/{person}", "type"));
    }

    [Fact]
    public async Task A_static_list_holds_what_was_added_and_not_removed()
    {
        var (kept, removed) = (await NewPersonAsync(), await NewPersonAsync());
        var list = await api.CreateAsync("/lists", """{"name":"Speakers","object":"person","type":"static"}""");

        await api.MustAsync($"POST /lists/{list}/items", $$"""{"recordIds":["{{kept}}","{{removed}}"]}""");
        await api.MustAsync($"DELETE /lists/{list}/items", $$"""{"recordIds":["{{removed}}"]}""");

        Assert.Equal([kept], await api.WalkAsync($"/lists/{list}/items"));
    }

    [Fact]
    public async Task A_dynamic_list_follows_its_filter()
    {
        var list = await api.CreateAsync(
            "/lists", """{"name":"Won","object":"deal","type":"dynamic","filter":{"stage":"won"}}""");
        var won = await api.CreateAsync("/deals", """{"title":"A","stage":"won"}""");
        await api.CreateAsync("/deals", """{"title":"B","stage":"lost"}""");

        Assert.Equal([won], await api.WalkAsync($"/lists/{list}/items"));
    }

    [Theory]
    [InlineData("POST /people", """{"email":"no"}""", "400 VALIDATION_ERROR email")]
    [InlineData("POST /people", "{", "400 VALIDATION_ERROR")]
    [InlineData("POST /deals", """{"title":"A","owner":"nobody"}""", "400 REF_NOT_FOUND owner")]
    [InlineData("PATCH /people/nobody", "{}", "404 RECORD_NOT_FOUND")]
    [InlineData("PATCH /relationships/none", """{"a":1}""", "404 RELATIONSHIP_NOT_FOUND")]
    [InlineData("PATCH /lists/none", """{"name":"A"}""", "404 LIST_NOT_FOUND")]
    [InlineData("POST /unicorns", "{}", "404 NOT_FOUND")]
    [InlineData("PUT /activities", "{}", "404 NOT_FOUND")]
    public async Task Bad_input_gets_the_error_shape(string request, string body, string outcome)
    {
        var reply = await api.SendAsync(request, body);

        Assert.Equal(outcome, reply.Outcome);
        Assert.NotEmpty(reply["error.message"]!);
        Assert.NotEmpty(reply["error.requestId"]!);
    }

    [Fact]
    public async Task A_body_over_the_limit_is_refused_by_the_name_of_the_limit()
    {
        var title = new string('x', new RelateLimits().MaxRequestBytes);

        var reply = await api.SendAsync("POST /deals", $$"""{"title":"{{title}}"}""");

        Assert.Equal(413, reply.Status);
        Assert.Contains(nameof(RelateLimits.MaxRequestBytes), reply["error.message"]);
    }

    [Fact]
    public async Task Two_instances_racing_for_a_unique_value_make_one_record()
    {
        await using var other = await FunctionsHost.StartAsync(app.Options());
        ApiClient[] callers = [api, other.Api, api, other.Api];

        var replies = await Task.WhenAll(callers.Select(caller => caller.SendAsync("POST /companies", """{"domain":"race"}""")));

        Assert.Equal([201, 409, 409, 409], replies.Select(reply => reply.Status).Order());
        Assert.Single(await other.Api.WalkAsync("/companies?domain=race"));
    }

    private Task<string> NewPersonAsync() => api.CreateAsync("/people", $$"""{"email":"{{Guid.NewGuid():N}}@example.com"}""");
}
