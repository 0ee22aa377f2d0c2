namespace Relate.Http.Tests.Relations;

/// <summary>Relations as seen through a scope, by a caller whose role alone would let them read everything.</summary>
public sealed class ScopedPathTests : IAsyncLifetime
{
    private const string Schema = """
        {
          "objects": {
            "team": { "attributes": { "name": "text" } },
            "issue": { "attributes": { "title": "text", "open": "boolean", "team": { "type": "ref", "object": "team" } } },
            "audit": { "attributes": { "issue": { "type": "ref", "object": "issue" } } }
          },
          "relationships": { "needs": { "from": "issue", "to": "team" } },
          "api": { "scopes": {
            "public": { "prefix": "/public", "objects": {
              "team": { "operations": ["list", "get"] },
              "issue": { "operations": ["list", "get"], "filter": { "open": true } }
            } },
            "staff": { "prefix": "/staff", "objects": "all", "roles": ["staff"] }
          } },
          "access": { "roles": { "reader": ["team.read", "issue.read", "audit.read"], "staff": ["team.read"] } }
        }
        """;

    private TestApi api = null!;
    private ApiClient admin = null!;
    private ApiClient reader = null!;

    public async ValueTask InitializeAsync()
    {
        api = await TestApi.StartAsync(Schema, new() { Open = false });
        (admin, reader) = (await api.WithKeyAsync("admin"), await api.WithKeyAsync("reader"));
        await admin.CreateAsync("/staff/teams", """{"id": "web", "name": "Web"}""");
        await AddIssueAsync("shown", isOpen: true);
    }

    public ValueTask DisposeAsync() => api.DisposeAsync();

    [Fact]
    public async Task A_plan_does_not_change_with_the_records_outside_the_scope()
    {
        const string Request = "GET /public/issues?needs.name=Web&$explain=true";
        var before = await reader.MustAsync(Request);

        await AddIssueAsync("secret", isOpen: false);

        Assert.Equal(before.Text, (await reader.MustAsync(Request)).Text);
        Assert.Equal("trial", before["relations.0.way"]);
    }

    [Fact]
    public async Task Filters_and_counts_stay_within_the_scope()
    {
        await AddIssueAsync("secret", isOpen: false);

        Assert.Equal(["web"], await reader.WalkAsync("/public/teams?issues.title=shown"));
        Assert.Empty(await reader.WalkAsync("/public/teams?issues.title=secret"));
        Assert.Equal("1", (await reader.MustAsync("GET /public/teams/web?$counts=issues"))["_counts.issues"]);
        Assert.Equal(403, (await reader.SendAsync("GET /public/issues?audits.id=x")).Status);
    }

    private async Task AddIssueAsync(string id, bool isOpen)
    {
        await admin.CreateAsync(
            "/staff/issues", $$"""{"id": "{{id}}", "title": "{{id}}", "open": {{(isOpen ? "true" : "false")}}, "team": "web"}""");
        await admin.CreateAsync("/relationships", $$"""
            {"type": "needs", "from": {"object": "issue", "id": "{{id}}"}, "to": {"object": "team", "id": "web"} }
            """);
    }
}
