namespace Relate.Http.Tests.Sync;

public sealed class SyncRouteTests
{
    private const string Objects = """
        "objects": { "task": { "attributes": { "title": "text", "shared": "boolean" } }, "note": { "attributes": {} } }
        """;

    private const string Schema = $$"""{ {{Objects}}, "api": { "maxLimit": 2, "routes": { "lists": false } } }""";

    [Fact]
    public async Task A_page_holds_records_as_the_API_returns_them_and_no_more_than_the_greatest_limit()
    {
        await using var api = await TestApi.StartAsync(Schema);
        var created = await api.MustAsync("POST /tasks", """{"id":"a","title":"One"}""");
        await api.CreateAsync("/tasks", """{"id":"b"}""");
        await api.CreateAsync("/tasks", """{"id":"c"}""");

        var first = await api.MustAsync("GET /sync?since=&limit=50");
        await api.MustAsync("DELETE /tasks/a");
        var second = await api.MustAsync($"GET /sync?since={first["next"]}");

        Assert.Equal($$"""{"op":"put","object":"task","id":"a","record":{{created.Text}}}""", first["changes.0"]);
        Assert.Equal(("true", null), (first["more"], first["changes.2"]));
        Assert.Equal("""{"op":"delete","object":"task","id":"a"}""", second["changes.0"]);
        Assert.Equal(("c", "false"), (second["changes.1.id"], second["more"]));
    }

    [Fact]
    public async Task Bad_input_is_refused_by_name_whether_polled_or_streamed()
    {
        await using var api = await TestApi.StartAsync(Schema);
        var token = (await api.MustAsync("GET /sync"))["next"];
        var outcomes = new Dictionary<string, string>
        {
            ["since=yesterday&wait=1"] = "400 VALIDATION_ERROR since",
            [$"since={token}/"] = "400 VALIDATION_ERROR since",
            ["objects=tasks"] = "400 VALIDATION_ERROR objects",
            ["objects=_reply"] = "400 VALIDATION_ERROR objects",
            ["include=activities"] = "400 VALIDATION_ERROR include",
            ["include=lists"] = "400 VALIDATION_ERROR include",
            ["limit=0"] = "400 VALIDATION_ERROR limit",
            ["wait=-1"] = "400 VALIDATION_ERROR wait",
            ["object=task"] = "400 VALIDATION_ERROR object",
            [$"since={token}&objects=task&wait=25"] = "410 SYNC_EXPIRED",
        };

        foreach (var (query, outcome) in outcomes)
        {
            Assert.Equal(outcome, (await api.SendAsync($"GET /sync?{query}")).Outcome);
            Assert.Equal(outcome, (await api.With("Accept", "text/event-stream").SendAsync($"GET /sync?{query}")).Outcome);
        }
    }

    [Theory]
    [InlineData(StoreKind.Embedded)]
    [InlineData(StoreKind.Tables)]
    internal async Task A_held_request_is_answered_by_a_write_on_another_instance(StoreKind kind)
    {
        await using var api = await TestApi.StartAsync(Schema, new() { Kind = kind });
        await using var other = await TestApi.StartAsync(Schema, new() { Store = api.Store });
        var idle = await api.MustAsync("GET /sync?wait=1");
        var held = api.MustAsync($"GET /sync?since={idle["next"]}&wait=9999");

        var id = await other.CreateAsync("/tasks");

        Assert.Equal("[]", idle["changes"]);
        Assert.Equal(id, (await held)["changes.0.id"]);
    }

    [Fact]
    public async Task A_wait_ends_in_an_empty_page_before_the_request_times_out()
    {
        await using var api = await TestApi.StartAsync(Schema, new() { Settings = { ["Relate:RequestTimeout"] = "00:00:20" } });

        Assert.Equal("[]", (await api.MustAsync("GET /sync?wait=25"))["changes"]);
    }

    [Fact]
    public async Task A_stream_gives_the_same_pages_and_resumes_by_its_last_event_id()
    {
        await using var api = await TestApi.StartAsync(Schema);
        await api.CreateAsync("/tasks", """{"id":"a","title":"two\n\nlines"}""");
        var page = await api.MustAsync("GET /sync");
        string lastId;
        using (var stream = await PageStream.OpenAsync(api, "/sync"))
        {
            Assert.Equal(("text/event-stream", page.Text), (stream.MediaType, (await stream.NextChangeAsync())?.Data));
            await api.CreateAsync("/tasks", """{"id":"b"}""");
            lastId = (await stream.NextChangeAsync())!.Value.EventId!;
        }

        await api.CreateAsync("/tasks", """{"id":"c"}""");
        using var resumed = await PageStream.OpenAsync(api, $"/sync?since={page["next"]}", ("Last-Event-ID", lastId));

        var changes = TestApp.Json((await resumed.NextChangeAsync())!.Value.Data).GetProperty("changes");
        Assert.Equal("c", Assert.Single(changes.EnumerateArray()).GetProperty("id").GetString());
    }

    [Fact]
    public async Task A_scope_has_a_feed_of_its_own_that_keeps_to_its_operations_and_filter()
    {
        await using var api = await TestApi.StartAsync($$"""
            { {{Objects}}, "api": { "scopes": {
                "staff": { "prefix": "/staff", "objects": "all" },
                "public": { "prefix": "/public", "objects": {
                  "task": { "operations": ["list"], "filter": { "shared": true } },
                  "note": { "operations": ["get"] } } } } } }
            """);
        await api.CreateAsync("/staff/tasks", """{"id":"shown","shared":true}""");
        await api.CreateAsync("/staff/tasks", """{"id":"kept"}""");
        await api.CreateAsync("/staff/notes");

        var first = await api.MustAsync("GET /public/sync");
        await api.MustAsync("PATCH /staff/tasks/shown", """{"shared":false}""");
        var second = await api.MustAsync($"GET /public/sync?since={first["next"]}");

        Assert.Equal(("shown", null), (first["changes.0.id"], first["changes.1"]));
        Assert.Equal("""[{"op":"delete","object":"task","id":"shown"}]""", second["changes"]);
        Assert.Equal("403 FORBIDDEN", (await api.SendAsync("GET /public/sync?objects=note")).Outcome);
        Assert.Equal("404 NOT_FOUND", (await api.SendAsync("GET /sync")).Outcome);
    }
}
