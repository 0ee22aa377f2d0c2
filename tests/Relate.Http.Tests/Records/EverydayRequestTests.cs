using System.Net.Http.Headers;

namespace Relate.Http.Tests.Records;

public sealed class EverydayRequestTests : CrmTest
{
    [Theory]
    [InlineData("/deals/d1")]
    [InlineData("/deals?limit=1&$count=true")]
    [InlineData("/deals/export")]
    [InlineData("/deals/none")]
    [InlineData("/deals?colour=red")]
    [InlineData("/health?cacheBuster=1")]
    [InlineData("/nowhere")]
    public async Task Head_answers_as_get_does_without_the_body(string path)
    {
        var (get, head) = (await Api.SendAsync($"GET {path}"), await Api.SendAsync($"HEAD {path}"));

        Assert.Equal(get.Status, head.Status);
        Assert.Empty(head.Bytes);
        Assert.All(
            ["ETag", "Content-Type", "Content-Total", "Link"],
            name => Assert.Equal(get.Headers.GetValueOrDefault(name), head.Headers.GetValueOrDefault(name)));
    }

    [Fact]
    public async Task Head_of_the_stream_of_changes_ends_at_once()
    {
        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false, MaxConnectionsPerServer = 1 });
        using var request = new HttpRequestMessage(HttpMethod.Head, $"{Api.Root}/sync");
        request.Headers.Accept.Add(new MediaTypeWithQualityHeaderValue("text/event-stream"));

        using var head = await http.SendAsync(request, TestContext.Current.CancellationToken);
        using var next = await http.GetAsync($"{Api.Root}/health", TestContext.Current.CancellationToken);

        Assert.Equal("text/event-stream", head.Content.Headers.ContentType?.MediaType);
        Assert.True(next.IsSuccessStatusCode);
    }

    [Fact]
    public async Task A_fetched_record_can_be_sent_back_and_its_revision_guards_the_write()
    {
        var fetched = (await Api.MustAsync("GET /people/ada")).Text;
        var edited = await Api.MustAsync("PATCH /people/ada", fetched.Replace("\"Ada\"", "\"Augusta\""));
        var batch = $$"""{"operations": [{"op": "update", "object": "person", "id": "ada", "attributes": {{fetched}} }]}""";

        Assert.Equal(("Augusta", "2"), (edited["name"], edited["_rev"]));
        Assert.Equal("412 REVISION_CONFLICT", await OutcomeAsync("PATCH /people/ada", fetched));
        Assert.Equal("412 REVISION_CONFLICT", await OutcomeAsync("PUT /people", fetched));
        Assert.Equal("412 REVISION_CONFLICT", await OutcomeAsync("POST /batch", batch));
        Assert.Equal(412, (await Api.With("If-Match", "\"2\"").SendAsync("PATCH /people/ada", fetched)).Status);
        Assert.Equal(412, (await Api.With("If-Match", "\"1\"").SendAsync("PATCH /people/ada", edited.Text)).Status);
        Assert.Equal("37", (await Api.MustAsync("PUT /people", edited.Text.Replace("\"age\":36", "\"age\":37")))["age"]);
    }

    [Fact]
    public async Task An_upsert_of_a_fetched_record_with_a_new_key_names_the_key_as_what_is_missing()
    {
        var reply = await Api.SendAsync("PUT /people", """{"id": "ada", "_rev": 1, "email": "new@example.com"}""");

        Assert.Equal((404, "There is no person with the email \"new@example.com\"."), (reply.Status, reply["error.message"]));
    }

    [Theory]
    [InlineData("PATCH /people/ada", """{"createdAt": "2001-01-01", "updatedAt": 5, "_rev": null}""", "200")]
    [InlineData("PATCH /people/ada", """{"id": "bo"}""", "400 VALIDATION_ERROR id")]
    [InlineData("PATCH /people/ada", """{"_rev": "one"}""", "400 VALIDATION_ERROR _rev")]
    [InlineData("POST /deals", """{"createdAt": "2001-01-01"}""", "400 VALIDATION_ERROR createdAt")]
    public async Task What_the_server_keeps_cannot_be_set(string request, string json, string outcome)
    {
        var before = (await Api.MustAsync("GET /people/ada")).Text;

        Assert.Equal(outcome, await OutcomeAsync(request, json));
        Assert.Equal(before, (await Api.MustAsync("GET /people/ada")).Text);
    }

    [Theory]
    [InlineData("POST /deals", """{"value": "42"}""", "value must be a number, not text. Send 42 without the quotes.")]
    [InlineData("PATCH /people/bo", """{"active": "true"}""", "active must be a boolean, not text. Send true without")]
    [InlineData("""GET /deals?$where={"value":"42"}""", null, "A filter on value needs a number, not text. Send 42 without")]
    [InlineData(
        "GET /deals?value[near]=1", null, "Use one of: eq, ne, gt, gte, lt, lte, in, like, null, has, hasAll, hasAny, on.")]
    [InlineData("GET /deals?value[gt][]=1", null, "value[gt] takes one value.")]
    [InlineData("GET /deals?value[in][]=1,2", null, "not \"1,2\"")]
    [InlineData("GET /deals?title[on]=2024-03-10", null, "on works on dates")]
    [InlineData("GET /deals?closesAt[on]=2024-02-30", null, "needs a day with no time")]
    [InlineData("GET /deals?closesAt[on]=2024-03-10T10:00", null, "needs a day with no time")]
    [InlineData("GET /deals?$timeZone=Mars/Olympus", null, "Use an IANA name")]
    [InlineData("GET /deals?$timeZone=America", null, "Use an IANA name")]
    [InlineData("GET /deals?$timeZone=Eastern+Standard+Time", null, "Use an IANA name")]
    [InlineData("GET /deals?$timeZone=", null, "Use an IANA name")]
    public async Task A_refusal_names_the_cause(string request, string? json, string message)
    {
        var reply = await Api.SendAsync(request, json);

        Assert.Equal(400, reply.Status);
        Assert.Contains(message, reply["error.message"]);
    }

    [Theory]
    [InlineData("/deals?title[in][]=Nuts,+bolts&stage[null]=true&title[in][]=50%25", "x d4")]
    [InlineData("/deals?title[in]=Nuts,+bolts", "")]
    [InlineData("/deals?closesAt[on]=2024-03-01", "d4")]
    [InlineData("/deals?closesAt[on]=2024-03-01&$timeZone=America/New_York", "x")]
    [InlineData("/deals?closesAt[on]=2024-03-01&$timeZone=Etc/GMT+5", "x")]
    [InlineData("""/deals?$where={"closesAt":{"on":"2024-02-29"}}&$timeZone=America/New_York""", "d4")]
    [InlineData("/people?email=cy+shop@example.com&name=Cy+Young", "cy")]
    [InlineData("/people?email[in][]=CY+shop@example.com", "cy")]
    [InlineData("/people?email[like]=cy+%25", "cy")]
    [InlineData("/people?email=cy%20shop@example.com", "")]
    [InlineData("/people?$search=EMILE", "bo")]
    [InlineData("/people?$search=e%CC%81mile", "bo")]
    [InlineData("/people?$search=yo%C3%BCng", "cy")]
    public async Task A_query_means_what_it_says(string path, string ids)
    {
        await Api.MustAsync("POST /deals", """{"id": "x", "title": "Nuts, bolts", "closesAt": "2024-03-02T04:59:59.999Z"}""");
        await Api.MustAsync("POST /people", """{"id": "cy", "email": "cy+shop@example.com", "name": "Cy Young"}""");

        Assert.Equal(ids, await IdsAsync(path));
    }

    [Theory]
    [InlineData("""{"code": ""}""", "a b")]
    [InlineData("""{"code": {"null": true}}""", "d")]
    [InlineData("""{"code": {"ne": ""}}""", "c d")]
    [InlineData("""{"code": {"in": ["", "x"]}}""", "a b c")]
    [InlineData("""{"at": {"on": "2024-03-10"}}""", "c")]
    public async Task A_filter_means_the_same_in_a_query_and_in_a_role(string where, string ids)
    {
        await using var api = await TestApi.StartAsync(
            """{"objects": {"item": {"uniqueBy": "code", "attributes": {"code": "text", "at": "date"}}}}""",
            new() { Open = false });
        var admin = await api.WithKeyAsync("admin");
        await admin.MustAsync("POST /items", """{"id": "a", "code": ""}""");
        await admin.MustAsync("POST /items", """{"id": "b", "code": ""}""");
        await admin.MustAsync("POST /items", """{"id": "c", "code": "x", "at": "2024-03-10T01:00Z"}""");
        await admin.MustAsync("POST /items", """{"id": "d"}""");
        await admin.MustAsync("PUT /admin/roles/some", $$"""{"permissions": [{"allow": "item.read", "where": {{where}} }]}""");
        var reader = await api.WithKeyAsync("some");

        var asked = await admin.WalkAsync($"/items?$where={Uri.EscapeDataString(where)}");
        var listed = await reader.WalkAsync("/items?$timeZone=America/New_York");

        Assert.Equal(ids, string.Join(' ', asked.Order()));
        Assert.Equal(asked, listed);
        foreach (var id in "a b c d".Split(' '))
        {
            Assert.Equal(asked.Contains(id) ? 200 : 404, (await reader.SendAsync($"GET /items/{id}")).Status);
        }
    }

    [Fact]
    public async Task A_day_is_read_from_an_index_as_one_range()
    {
        var plan = await Api.MustAsync("GET /deals?createdAt[on]=2024-03-01&$explain=true");

        Assert.Equal(("index", "1"), (plan["strategy"], plan["ranges"]));
        Assert.Equal("date", (await Api.MustAsync("GET /openapi.json"))["components.schemas.date-filter.properties.on.format"]);
    }
}
