namespace Relate.Http.Tests.Relations;

public sealed class ShapingTests
{
    private const string Objects = """
        "objects": {
          "company": { "plural": "companies", "attributes": { "name": "text", "public": "boolean" } },
          "person": {
            "plural": "people",
            "attributes": {
              "name": "text", "email": "email",
              "company": { "type": "ref", "object": "company", "inverse": "staff" }
            }
          },
          "passport": { "attributes": { "holder": { "type": "ref", "object": "person", "oneToOne": true } } },
          "deal": {
            "attributes": {
              "title": "text",
              "owner": { "type": "ref", "object": "person" },
              "buyer": { "type": "ref", "object": "person", "validate": false }
            }
          },
          "note": { "attributes": { "about": { "type": "ref", "objects": ["person", "deal"], "onDelete": "cascade" } } }
        },
        "relationships": {
          "advises": { "from": "person", "to": "company" },
          "manages": { "from": "person", "to": "person", "inverse": "managers" }
        }
        """;

    private const string Scopes = """
        "api": { "scopes": {
          "all": { "objects": "all" },
          "open": {
            "prefix": "/open",
            "objects": {
              "person": {}, "note": {}, "company": { "filter": { "public": true } }, "deal": { "operations": ["get"] }
            }
          }
        } }
        """;

    [Fact]
    public async Task Refs_reverse_refs_and_relationship_types_expand_together()
    {
        await using var api = await StartAsync();

        var ada = await api.MustAsync("GET /people/ada?$expand=company.staff,deals_by_owner,passport,advises,manages,managers");

        Assert.Equal("Acme", ada["company.name"]);
        Assert.Equal(["ada", "bob"], new[] { ada["company.staff.0.id"], ada["company.staff.1.id"] }.Order());
        Assert.Equal(("d2", "d1"), (ada["deals_by_owner.0.id"], ada["deals_by_owner.1.id"]));
        Assert.Equal("p", ada["passport.id"]);
        Assert.Equal(("Acme", "chair"), (ada["advises.0.name"], ada["advises.0._relationship.role"]));
        Assert.Equal(("bob", "[]"), (ada["manages.0.id"], ada["managers"]));
        Assert.False(ada.Headers.ContainsKey("ETag"));
        Assert.Equal("ada", (await api.MustAsync("GET /people/bob?$expand=managers,passport"))["managers.0.id"]);
        Assert.Equal("ada", (await api.MustAsync("GET /companies/acme?$expand=advises"))["advises.0.id"]);
    }

    [Fact]
    public async Task A_selection_keeps_the_id_and_what_was_expanded()
    {
        await using var api = await StartAsync();

        var deal = await api.MustAsync("GET /deals/d1?$select=title,owner.name&$expand=owner");
        var bare = await api.With("If-None-Match", "\"1\"").SendAsync("GET /deals/d1?$select=title");

        Assert.Equal("""{"id":"d1","title":"Big Launch","owner":{"id":"ada","name":"Ada Lovelace"}}""", deal.Text);
        Assert.Equal(304, bare.Status);
    }

    [Fact]
    public async Task A_polymorphic_ref_expands_to_labelled_records_and_has_nested_routes()
    {
        await using var api = await StartAsync();

        var notes = await api.MustAsync("GET /notes?$expand=about.owner&orderBy=id&order=asc");

        Assert.Equal(["person", "deal"], notes.Pick("about._object"));
        Assert.Equal([null, "ada"], notes.Pick("about.owner.id"));
        Assert.Equal(["n2"], await api.WalkAsync("/deals/d1/notes"));
        Assert.Equal("person/bob", (await api.MustAsync("POST /people/bob/notes", "{}"))["about"]);
        Assert.Equal("n1", (await api.MustAsync("GET /people/ada?$expand=notes"))["notes.0.id"]);
    }

    [Theory]
    [InlineData("/deals/d1/owner", "200", "ada")]
    [InlineData("/people/ada/passport", "200", "p")]
    [InlineData("/notes/n2/about", "200", "d1")]
    [InlineData("/deals/d1/buyer", "404 RECORD_NOT_FOUND", null)]
    [InlineData("/deals/d2/buyer", "404 RECORD_NOT_FOUND", null)]
    [InlineData("/deals/none/owner", "404 RECORD_NOT_FOUND", null)]
    [InlineData("/deals/d1/title", "404 NOT_FOUND", null)]
    [InlineData("/deals?$expand=ownr", "400 VALIDATION_ERROR $expand", null)]
    [InlineData("/deals?$expand=owner..company", "400 VALIDATION_ERROR $expand", null)]
    [InlineData("/deals?$select=titel", "400 VALIDATION_ERROR $select", null)]
    [InlineData("/deals?$select=owner.name", "400 VALIDATION_ERROR $select", null)]
    public async Task A_path_leads_to_its_record_or_says_why_not(string path, string outcome, string? id)
    {
        await using var api = await StartAsync();

        var reply = await api.SendAsync($"GET {path}");

        Assert.Equal((outcome, id), (reply.Outcome, reply["id"]));
    }

    [Theory]
    [InlineData("MaxExpandDepth", "1")]
    [InlineData("MaxExpandRecords", "1")]
    [InlineData("MaxExpandBytes", "400")]
    public async Task An_expansion_past_a_limit_is_refused_with_its_name(string limit, string value)
    {
        await using var api = await StartAsync(options: new() { Settings = { [$"Relate:Limits:{limit}"] = value } });

        var reply = await api.SendAsync("GET /deals?$expand=owner.company");

        Assert.Equal("LIMIT_EXCEEDED", reply["error.code"]);
        Assert.Contains(limit, reply["error.message"]);
    }

    [Fact]
    public async Task A_relation_with_too_many_records_is_cut_and_says_so()
    {
        await using var api = await StartAsync(options: new() { Settings = { ["Relate:Limits:MaxExpandBreadth"] = "1" } });

        var ada = await api.MustAsync("GET /people/ada?$expand=deals_by_owner,advises");

        Assert.Equal(("d2", null), (ada["deals_by_owner.0.id"], ada["deals_by_owner.1"]));
        Assert.Equal("""["deals_by_owner"]""", ada["_truncated"]);
    }

    [Fact]
    public async Task A_record_that_many_refer_to_is_read_once()
    {
        await using var api = await StartAsync(options: new() { Settings = { ["Relate:Limits:MaxCacheBytes"] = "0" } });
        for (var number = 0; number < 20; number++)
        {
            await api.CreateAsync("/deals", """{"owner": "ada", "buyer": "ada"}""");
        }

        var plain = await CallsAsync("GET /deals?limit=20");
        Assert.Equal(plain + 2, await CallsAsync("GET /deals?limit=20&$expand=owner.company,buyer.company"));

        async Task<int> CallsAsync(string request) => int.Parse(
            (await api.MustAsync(request)).Headers["Server-Timing"].Split('"')[1],
            System.Globalization.CultureInfo.InvariantCulture);
    }

    [Theory]
    [InlineData("LOVE example.com", "ada")]
    [InlineData("ada bob", "")]
    [InlineData("%25", "bob")]
    [InlineData("acme", "")]
    [InlineData("+", "ada bob")]
    public async Task A_search_needs_every_word_in_some_text(string words, string ids)
    {
        await using var api = await StartAsync();

        var found = await api.WalkAsync($"/people?$search={words}&orderBy=id&order=asc&limit=1");

        Assert.Equal(ids, string.Join(' ', found));
        Assert.Equal($"{found.Count}", (await api.MustAsync($"GET /people/count?$search={words}"))["count"]);
    }

    [Fact]
    public async Task No_relation_leads_out_of_a_scope()
    {
        await using var api = await StartAsync($"{Objects}, {Scopes}");

        var ada = await api.MustAsync("GET /open/people/ada?$expand=company,advises");

        Assert.Equal(("acme", "[]"), (ada["company"], ada["advises"]));
        Assert.Equal(404, (await api.SendAsync("GET /open/people/ada/company")).Status);
        Assert.Equal(404, (await api.SendAsync("GET /open/people/ada/passport")).Status);
        Assert.Equal(403, (await api.SendAsync("GET /open/people?$expand=passport")).Status);
        Assert.Equal(403, (await api.SendAsync("GET /open/people?$expand=deals_by_owner")).Status);
        Assert.Equal("d1", (await api.MustAsync("GET /open/notes/n2?$expand=about"))["about.id"]);
    }

    private static async Task<TestApi> StartAsync(string schema = Objects, TestApiOptions? options = null)
    {
        var api = await TestApi.StartAsync($"{{ {schema} }}", options);
        await api.CreateAsync("/companies", """{"id": "acme", "name": "Acme"}""");
        await api.CreateAsync(
            "/people", """{"id": "ada", "name": "Ada Lovelace", "email": "a@example.com", "company": "acme"}""");
        await api.CreateAsync("/people", """{"id": "bob", "name": "100% Bob", "company": "acme"}""");
        await api.CreateAsync("/passports", """{"id": "p", "holder": "ada"}""");
        await api.CreateAsync("/deals", """{"id": "d1", "title": "Big Launch", "owner": "ada"}""");
        await api.CreateAsync("/deals", """{"id": "d2", "owner": "ada", "buyer": "gone"}""");
        await api.CreateAsync("/notes", """{"id": "n1", "about": "person/ada"}""");
        await api.CreateAsync("/notes", """{"id": "n2", "about": "deal/d1"}""");
        await api.CreateAsync("/relationships", """
            {"from": {"object": "person", "id": "ada"}, "to": {"object": "company", "id": "acme"},
             "type": "advises", "attributes": {"role": "chair"}}
            """);
        await api.CreateAsync("/relationships", """
            {"from": {"object": "person", "id": "ada"}, "to": {"object": "person", "id": "bob"}, "type": "manages"}
            """);
        return api;
    }
}
