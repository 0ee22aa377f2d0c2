namespace Relate.Http.Tests.Relations;

/// <summary>What the seeded comparison with SQL leaves out: errors, access, the caller's id, lists, exports and plans.</summary>
public sealed class PathFilterTests : IAsyncLifetime
{
    private const string Objects = """
        "objects": {
          "project": {
            "indexes": [["budget"], ["open", "budget"]],
            "attributes": { "name": "text", "open": "boolean", "budget": "number", "contact": "email" }
          },
          "issue": {
            "ownedBy": "author",
            "attributes": {
              "title": "text", "author": "text", "assignee": "user", "watchers": { "type": "user", "many": true },
              "project": { "type": "ref", "object": "project", "inverse": "issues" },
              "origin": { "type": "ref", "object": "project", "inverse": "spawned" },
              "parent": { "type": "ref", "object": "issue", "inverse": "children" }
            }
          },
          "audit": { "attributes": { "issue": { "type": "ref", "object": "issue", "oneToOne": true }, "note": "text" } }
        }
        """;

    private const string Access = """
        "access": { "roles": {
          "member": {
            "permissions": ["issue.*", { "allow": "project.read", "where": { "open": true, "budget": { "lt": 100 } } }],
            "hidden": ["project.budget", "issue.origin"]
          }
        } }
        """;

    private TestApi api = null!;
    private ApiClient admin = null!;
    private ApiClient member = null!;

    public async ValueTask InitializeAsync()
    {
        api = await TestApi.StartAsync($"{{ {Objects}, {Access} }}", new() { Open = false });
        (admin, member) = (await api.WithKeyAsync("admin"), await api.WithKeyAsync("member"));
        var (adminId, memberId) = (await admin.IdAsync(), await member.IdAsync());
        var bot = await admin.CreateAsync("/admin/keys", """{"name": "Bot", "roles": ["member"]}""");
        await admin.CreateAsync("/projects",
            """{"id": "web", "name": "Web", "open": true, "budget": 5, "contact": "a+b@x.example"}""");
        await admin.CreateAsync("/projects", """{"id": "secret", "name": "Merger", "open": false, "budget": 9}""");
        await admin.CreateAsync("/issues", $$"""{"id": "w", "title": "Fix", "project": "web", "assignee": "{{memberId}}"}""");
        await admin.CreateAsync("/issues",
            $$"""{"id": "s", "title": "Sign", "project": "secret", "watchers": ["{{adminId}}"], "assignee": "{{bot}}"}""");
        await member.CreateAsync("/issues", """{"id": "loose", "title": "Fix", "parent": "w"}""");
        await admin.CreateAsync("/audits", """{"issue": "s", "note": "late"}""");
    }

    public ValueTask DisposeAsync() => api.DisposeAsync();

    [Theory]
    [InlineData("project.name=Merger", "s", "")]
    [InlineData("project.name[ne]=Merger", "loose w", "loose s w")]
    [InlineData("project.name[null]=true", "loose", "loose s")]
    [InlineData("project.name[in][]=Web&project.name[in][]=Merger", "s w", "w")]
    [InlineData("project.contact=a+b@x.example", "w", "w")]
    [InlineData("project[none]={}", "loose", "loose s")]
    [InlineData("project.issues.title=Sign", "s", "")]
    [InlineData("parent.project.open=true&parent.title=Fix", "loose", "loose")]
    [InlineData("author=$caller.id", "s w", "loose")]
    [InlineData("assignee[in]=nobody,$caller.id", "", "w")]
    [InlineData("""$where={"parent.assignee":{"in":[null,"$caller.id"]}}""", "s w", "loose s w")]
    [InlineData("watchers[has]=$caller.id", "s", "")]
    [InlineData("title=$caller.id", "", "")]
    [InlineData("assignee.name=Bot", "s", "s")]
    [InlineData("watchers[some]={}", "s", "s")]
    public async Task A_filter_sees_what_its_caller_sees(string filter, string forAdmin, string forMember)
    {
        Assert.Equal((forAdmin, forMember),
            (await IdsAsync(admin, $"/issues?{filter}"), await IdsAsync(member, $"/issues?{filter}")));
        Assert.Equal(
            $"{forMember.Split(' ', StringSplitOptions.RemoveEmptyEntries).Length}",
            (await member.MustAsync($"GET /issues/count?{filter}"))["count"]);
    }

    [Theory]
    [InlineData("issues?project.budget[gt]=1", "budget")]
    [InlineData("issues?origin.name=Web", "origin")]
    [InlineData("issues?parent.origin[none]={}", "origin")]
    [InlineData("projects?spawned.title=Fix", "origin")]
    [InlineData("issues/count?audit.note=late", "audit")]
    [InlineData("issues/aggregate?audit[none]={}", "audit")]
    [InlineData("issues/export?project.budget=5", "budget")]
    [InlineData("issues?project.budget=5&$explain=true", "budget")]
    public async Task A_hidden_field_or_an_unreadable_relation_is_forbidden(string request, string field) =>
        Assert.Equal($"403 FORBIDDEN {field}", await member.OutcomeAsync($"GET /{request}"));

    [Theory]
    [InlineData("projct.name=x", "VALIDATION_ERROR projct.name", "\"project\"")]
    [InlineData("project.nme=x", "VALIDATION_ERROR project.nme", "\"name\"")]
    [InlineData("project.budget=x", "VALIDATION_ERROR project.budget", "a number")]
    [InlineData("title.length=3", "VALIDATION_ERROR title.length", "title is text")]
    [InlineData("children=x", "VALIDATION_ERROR children", "children.id")]
    [InlineData("children[some]=3", "VALIDATION_ERROR children", "JSON object")]
    [InlineData("assignee.email=x", "VALIDATION_ERROR assignee.email", "no field")]
    [InlineData("author[like]=$caller.id", "VALIDATION_ERROR author", "cannot be a pattern")]
    [InlineData("parent.parent.parent.parent.parent.id=x",
        "LIMIT_EXCEEDED parent.parent.parent.parent.parent.id", "MaxPathDepth")]
    [InlineData("""parent.parent.children[some]={"parent.parent.id":"x"}""",
        "LIMIT_EXCEEDED parent.parent.children.parent.parent.id", "MaxPathDepth")]
    public async Task A_bad_path_is_refused_with_its_cure(string filter, string outcome, string cure)
    {
        var reply = await admin.SendAsync($"GET /issues?{filter}");

        Assert.Equal($"400 {outcome}", reply.Outcome);
        Assert.Contains(cure, reply["error.message"]);
    }

    [Fact]
    public async Task Lists_exports_and_aggregates_take_paths()
    {
        var mine = await ListAsync(admin, """{"assignee": "$caller.id", "children.title": "Fix"}""");
        var picked = await admin.CreateAsync("/lists", """{"name": "p", "object": "issue", "type": "static"}""");
        await admin.MustAsync($"POST /lists/{picked}/items", """{"recordIds": ["w", "s"]}""");

        Assert.Equal(("", "w"), (await IdsAsync(admin, $"/lists/{mine}/items"), await IdsAsync(member, $"/lists/{mine}/items")));
        Assert.Equal("s", await IdsAsync(admin, $"/lists/{picked}/items?audit.note=late"));
        Assert.Equal("s", await IdsAsync(member, $"/lists/{picked}/items?project.name[null]=true&orderBy=title"));
        Assert.Equal("0", (await member.MustAsync($"GET /lists/{picked}/count?project.name=Merger"))["count"]);
        Assert.Equal("""{"Sign":1}""",
            (await admin.MustAsync("GET /issues/aggregate?project.open=false&$groupBy=title"))["groups"]);
        Assert.Equal("w", (await member.MustAsync("GET /issues/export?project.name[like]=%25e%25&$format=ndjson"))["id"]);
    }

    [Theory]
    [InlineData("""{"project.name": "Merger"}""")]
    [InlineData("""{"children.origin": "secret"}""")]
    public async Task A_list_whose_filter_looks_at_hidden_things_is_itself_hidden(string filter)
    {
        var list = await ListAsync(admin, filter);

        Assert.Equal(404, (await member.SendAsync($"GET /lists/{list}")).Status);
        Assert.Empty(await member.WalkAsync("/lists"));
        Assert.Contains("403", (await Assert.ThrowsAsync<InvalidOperationException>(
            () => ListAsync(member, """{"project.budget": 9}"""))).Message);
    }

    [Fact]
    public async Task A_cursor_outlives_a_change_at_the_far_end_but_fits_no_other_filter()
    {
        var first = await admin.MustAsync("GET /issues?project.budget[gt]=1&orderBy=title&limit=1&cursor=");
        await admin.CreateAsync("/projects", """{"budget": 7}""");
        var rest = $"&orderBy=title&limit=1&cursor={first["nextCursor"]}";

        Assert.Equal(["w"], (await admin.MustAsync($"GET /issues?project.budget[gt]=1{rest}")).Pick("id"));
        Assert.Equal("400 VALIDATION_ERROR cursor", await admin.OutcomeAsync($"GET /issues?project.budget[gt]=2{rest}"));
    }

    [Fact]
    public async Task A_plan_shows_each_relation_and_no_more_than_the_caller_may_know()
    {
        const string Request = "GET /issues?parent.project.name=Web&$explain=true";

        var (whole, limited) = (await admin.MustAsync(Request), await member.MustAsync(Request));

        Assert.Equal(("parent", "farEnd", "index"),
            (whole["relations.0.path"], whole["relations.0.way"], whole["relations.0.strategy"]));
        Assert.Equal(("parent.project", """["name"]"""), (whole["relations.1.path"], whole["relations.1.suggestedIndex"]));
        Assert.Equal(("trial", "project"), (limited["relations.1.way"], limited["relations.1.object"]));
        Assert.DoesNotContain("budget", limited.Text + (await member.MustAsync("GET /projects?$explain=true")).Text);
    }

    [Theory]
    [InlineData("""
        "access": { "roles": { "r": [{ "allow": "issue.read", "where": { "project.open": true } }] } }
        """)]
    [InlineData("""
        "api": { "scopes": { "s": { "objects": { "project": { "filter": { "issues": { "some": {} } } } } } } }
        """)]
    public void A_role_or_a_scope_cannot_cross_a_relation(string section) =>
        Assert.Contains(
            "crosses a relation, which only the filter of a query",
            Assert.Throws<InvalidSchemaException>(() => RelateSchema.Parse($"{{ {Objects}, {section} }}")).Message);

    private static Task<string> ListAsync(ApiClient owner, string filter) =>
        owner.CreateAsync("/lists", $$"""{"name": "l", "object": "issue", "type": "dynamic", "filter": {{filter}} }""");

    private static async Task<string> IdsAsync(ApiClient caller, string path) =>
        string.Join(' ', (await caller.WalkAsync($"{path}{(path.Contains('?') ? '&' : '?')}limit=2"))
            .Order(StringComparer.Ordinal));
}
