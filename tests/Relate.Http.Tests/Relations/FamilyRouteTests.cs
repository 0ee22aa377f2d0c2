using Relate.Engine;
using Relate.Verification;

namespace Relate.Http.Tests.Relations;

public sealed class FamilyRouteTests : IAsyncLifetime
{
    private const string Schema = """
        {
          "objects": {
            "person": { "plural": "people", "attributes": { "name": "text" } },
            "vehicle": {
              "uniqueBy": "plate",
              "attributes": { "plate": "text", "year": "number", "owner": { "type": "ref", "object": "person" } },
              "indexes": [["year"]]
            },
            "car": { "extends": "vehicle", "attributes": { "model": "text", "driver": { "type": "ref", "object": "person" } } },
            "taxi": { "extends": "car", "attributes": { "licence": "text" } },
            "truck": { "extends": "vehicle", "attributes": { "notes": "text" } },
            "service": { "attributes": { "vehicle": { "type": "ref", "object": "vehicle", "onDelete": "cascade" } } },
            "ride": { "attributes": { "car": { "type": "ref", "object": "car" } } }
          },
          "relationships": { "insures": { "from": "person", "to": "vehicle" } }
        }
        """;

    private TestApi api = null!;

    public async ValueTask InitializeAsync()
    {
        api = await TestApi.StartAsync(Schema);
        await api.CreateAsync("/people", """{"id": "ada", "name": "Ada"}""");
        await api.CreateAsync("/vehicles", """{"id": "v", "plate": "V", "year": 2003}""");
        await api.CreateAsync("/cars", """{"id": "c", "plate": "C", "year": 2001, "model": "Camry", "driver": "ada"}""");
        await api.CreateAsync("/taxis", """{"id": "x", "plate": "X", "year": 2004, "licence": "L1", "owner": "ada"}""");

        // Too large for a copy in the index rows, which then point to it.
        await api.CreateAsync("/trucks", $$"""{"id": "t", "plate": "T", "year": 2002, "notes": "{{new string('n', 3000)}}"}""");
    }

    public async ValueTask DisposeAsync()
    {
        var report = await Verifier.VerifyAsync(api.Engine.Open(Caller.Trusted), default);
        await api.DisposeAsync();
        Assert.Empty(report.Faults);
    }

    [Theory]
    [InlineData("/vehicles?orderBy=year&order=asc&limit=1", "c t v x")]
    [InlineData("/vehicles?orderBy=plate&limit=3", "x v t c")]
    [InlineData("/vehicles?orderBy=id&order=asc&limit=1", "c t v x")]
    [InlineData("/vehicles?orderBy=_object&order=asc&limit=2", "c x t v")]
    [InlineData("/vehicles?year[gte]=2002&year[lt]=2004&orderBy=year", "v t")]
    [InlineData("/vehicles?plate=T", "t")]
    [InlineData("/vehicles?_object=car", "c")]
    [InlineData("/vehicles?_object[ne]=car&orderBy=year", "x v t")]
    [InlineData("/vehicles?$search=camry", "c")]
    [InlineData("/cars?orderBy=year", "x c")]
    [InlineData("/people/ada/vehicles", "x")]
    public async Task A_parents_queries_take_in_its_descendants(string path, string ids) =>
        Assert.Equal(ids, string.Join(' ', await api.WalkAsync(path)));

    [Fact]
    public async Task Counts_offsets_and_aggregates_cover_the_family()
    {
        Assert.Equal("4", (await api.MustAsync("GET /vehicles/count"))["count"]);
        Assert.Equal("3", (await api.MustAsync("GET /vehicles/count?year[gt]=2001"))["count"]);
        Assert.Equal("0", (await api.MustAsync("GET /vehicles/count?_object=person"))["count"]);
        Assert.Equal(["v", "t"], (await api.MustAsync("GET /vehicles?orderBy=year&offset=1&limit=2")).Pick("id"));
        Assert.Equal("lookup", (await api.MustAsync("GET /vehicles?plate=T&$explain=true"))["strategy"]);

        var totals = await api.MustAsync("GET /vehicles/aggregate?$groupBy=_object&$sum=year");
        Assert.Equal(("8010", "2004"), (totals["sum"], totals["groupSums.taxi"]));
    }

    [Fact]
    public async Task A_child_is_whole_and_labelled_through_its_ancestors_but_unknown_to_its_siblings()
    {
        var taxi = await api.MustAsync("GET /vehicles/x");

        Assert.Equal(("taxi", "L1", "2004"), (taxi["_object"], taxi["licence"], taxi["year"]));
        Assert.Equal(404, (await api.SendAsync("GET /trucks/x")).Status);
        Assert.Equal(404, (await api.SendAsync("GET /cars/v")).Status);
        Assert.Null((await api.MustAsync("GET /people/ada"))["_object"]);
    }

    [Theory]
    [InlineData("POST /trucks", """{"id": "x"}""", "409 DUPLICATE_RECORD id")]
    [InlineData("POST /vehicles", """{"id": "c"}""", "409 DUPLICATE_RECORD id")]
    [InlineData("POST /taxis", """{"plate": "T"}""", "409 DUPLICATE_RECORD plate")]
    [InlineData("PATCH /vehicles/v", """{"plate": "X"}""", "409 DUPLICATE_RECORD plate")]
    [InlineData("PUT /cars", """{"plate": "T"}""", "409 DUPLICATE_RECORD plate")]
    [InlineData("POST /vehicles", """{"_object": "person"}""", "400 VALIDATION_ERROR _object")]
    [InlineData("POST /cars", """{"_object": "truck"}""", "400 VALIDATION_ERROR _object")]
    [InlineData("POST /vehicles", """{"model": "Golf"}""", "400 VALIDATION_ERROR model")]
    [InlineData("POST /rides", """{"car": "t"}""", "400 REF_NOT_FOUND car")]
    public async Task The_familys_rules_hold_for_every_member(string request, string json, string outcome) =>
        Assert.Equal(outcome, (await api.SendAsync(request, json)).Outcome);

    [Fact]
    public async Task A_write_through_the_parent_reaches_the_child_and_keeps_it_a_child()
    {
        await api.MustAsync("PATCH /vehicles/c", """{"year": 1999}""");
        await api.MustAsync("PUT /vehicles", """{"plate": "C", "owner": "ada"}""");
        await api.MustAsync("PATCH /vehicles/c", """{"_object": "car", "model": "Golf"}""");
        await api.MustAsync("DELETE /vehicles/t");
        var made = await api.CreateAsync("/vehicles", """{"_object": "truck", "plate": "T", "notes": "new"}""");

        var car = await api.MustAsync("GET /cars/c");
        Assert.Equal(("1999", "ada", "Golf"), (car["year"], car["owner"], car["model"]));
        Assert.Equal([made], await api.WalkAsync("/trucks"));
    }

    [Fact]
    public async Task Refs_to_a_parent_accept_a_child_and_follow_its_deletion()
    {
        await api.CreateAsync("/taxis/x/services");
        var ride = await api.CreateAsync("/rides", """{"car": "x"}""");

        Assert.Equal("409 REF_CONSTRAINT car", (await api.SendAsync("DELETE /taxis/x")).Outcome);
        Assert.Equal("taxi", (await api.MustAsync($"GET /rides/{ride}/car"))["_object"]);
        await api.MustAsync($"DELETE /rides/{ride}");
        await api.MustAsync("DELETE /taxis/x");
        Assert.Empty(await api.WalkAsync("/services"));
    }

    [Fact]
    public async Task What_is_attached_through_the_parent_belongs_to_the_child()
    {
        const string Car = """{"object": "vehicle", "id": "c"}""";
        var list = await api.CreateAsync("/lists", """{"name": "Fleet", "object": "vehicle", "type": "static"}""");
        await api.MustAsync($"POST /lists/{list}/items", """{"recordIds": ["c", "v"]}""");
        await api.CreateAsync("/activities", $$"""{"record": {{Car}}, "type": "washed"}""");
        await api.CreateAsync(
            "/relationships", $$"""{"from": {"object": "person", "id": "ada"}, "to": {{Car}}, "type": "insures"}""");

        Assert.Equal(["car"], (await api.MustAsync($"GET /lists/{list}/items?year=2001")).Pick("_object"));
        Assert.Equal(["car"], await api.WalkAsync("/activities/vehicles/c", "record.object"));
        Assert.Equal(["car"], await api.WalkAsync("/relationships/vehicles/c", "to.object"));
        Assert.Equal("Ada", (await api.MustAsync("GET /vehicles/c?$expand=insures"))["insures.0.name"]);

        await api.MustAsync("DELETE /cars/c");
        Assert.Empty(await api.WalkAsync("/relationships"));
        Assert.Equal("1", (await api.MustAsync($"GET /lists/{list}/count"))["count"]);
    }

    [Fact]
    public async Task A_relation_that_only_a_child_has_expands_through_the_parent()
    {
        var page = await api.MustAsync("GET /vehicles?orderBy=year&order=asc&limit=2&$expand=driver&$select=model");

        Assert.Equal(["Ada", null], page.Pick("driver.name"));
        Assert.Equal(["Camry", null], page.Pick("model"));
        Assert.Equal(["car", "truck"], page.Pick("_object"));
    }

    [Fact]
    public async Task The_feed_and_an_export_carry_each_record_once_under_its_own_object()
    {
        var feed = (await api.MustAsync("GET /sync?objects=vehicle,car,taxi,truck")).Json.GetProperty("changes").EnumerateArray();
        var exported = await api.MustAsync("GET /cars/export?$format=ndjson");
        var file = new StringContent(exported.Text, new System.Net.Http.Headers.MediaTypeHeaderValue("application/x-ndjson"));

        Assert.Equal(
            ["car/c", "taxi/x", "truck/t", "vehicle/v"],
            feed.Select(change => $"{change.GetProperty("object")}/{change.GetProperty("id")}").Order());
        Assert.Equal("c", exported["id"]);
        Assert.Equal("0", (await api.SendContentAsync("POST /cars/import", file))["created"]);
    }
}
