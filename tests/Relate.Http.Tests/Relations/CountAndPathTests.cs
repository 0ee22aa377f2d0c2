using System.Buffers.Text;
using System.Text;

namespace Relate.Http.Tests.Relations;

/// <summary>Counts, orders and groups that cross each kind of relation, for an admin and for callers who see less.</summary>
public sealed class CountAndPathTests : IAsyncLifetime
{
    private const string Schema = """
        {
          "objects": {
            "team": {"attributes": {"name": "text", "open": "boolean", "code": "text"}},
            "squad": {"extends": "team", "attributes": {}},
            "badge": {"attributes": {"colour": "text", "team": {"type": "ref", "object": "team", "oneToOne": true}}},
            "task": {"attributes": {
              "name": "text", "open": "boolean", "code": "number", "assignee": "user", "team": {"type": "ref", "object": "team"}
            }},
            "note": {"attributes": {"about": {"type": "ref", "objects": ["task", "team"]}}}
          },
          "relationships": {"helps": {"from": "team", "to": "team", "inverse": "helpers"}},
          "access": {"roles": {
            "guest": [
              {"allow": "team.read", "where": {"open": true}}, {"allow": "task.read", "where": {"open": true}}, "note.read"
            ],
            "tasks": ["task.read", "note.read"],
            "unlinked": {"permissions": ["*.read"], "hidden": ["task.team", "task.assignee", "badge.team"]},
            "nameless": {"permissions": ["*.read"], "hidden": ["squad.name"]}
          }}
        }
        """;

    private TestApi api = null!;
    private ApiClient admin = null!;

    public async ValueTask InitializeAsync()
    {
        api = await TestApi.StartAsync(Schema, new() { Open = false });
        admin = await api.WithKeyAsync("admin");
        await admin.CreateAsync("/teams", """{"id": "a", "name": "Ants", "open": true}""");
        await admin.CreateAsync("/squads", """{"id": "b", "name": "Bees", "open": true}""");
        await admin.CreateAsync("/teams", """{"id": "s", "name": "Secret"}""");
        await admin.CreateAsync("/badges", """{"colour": "red", "team": "a"}""");
        await admin.CreateAsync("/badges", """{"colour": "blue", "team": "s"}""");
        await admin.CreateAsync("/tasks", """{"id": "t1", "name": "Dig", "open": true, "team": "a"}""");
        await admin.CreateAsync("/tasks", """{"id": "t2", "name": "Plot", "team": "a"}""");
        await admin.CreateAsync("/tasks", """{"id": "t3", "name": "Fly", "open": true, "team": "b"}""");
        await admin.CreateAsync("/tasks", """{"id": "t4", "name": "Hide", "open": true, "team": "s"}""");
        await admin.CreateAsync("/notes", """{"id": "n1", "about": "task/t1"}""");
        await admin.CreateAsync("/notes", """{"id": "n2", "about": "team/b"}""");
        await admin.CreateAsync("/notes", """{"id": "n3", "about": "team/s"}""");
        foreach (var helped in new[] { "b", "s" })
        {
            await admin.CreateAsync("/relationships", $$"""
                {"type": "helps", "from": {"object": "team", "id": "a"}, "to": {"object": "team", "id": "{{helped}}"} }
                """);
        }
    }

    [Fact]
    public async Task Counts_cover_refs_back_and_relationships_wherever_records_are_read()
    {
        var teams = await admin.MustAsync("GET /teams?$sort=name&$counts=tasks,helps,helpers&$select=name");
        var one = await admin.MustAsync("GET /teams/a?$counts=tasks");
        var list = await admin.CreateAsync("/lists", """{"name": "All", "type": "dynamic", "object": "task", "filter": {}}""");

        Assert.Equal(
            [
                """{"tasks":2,"helps":2,"helpers":0}""",
                """{"tasks":1,"helps":0,"helpers":1}""",
                """{"tasks":1,"helps":0,"helpers":1}""",
            ],
            teams.Pick("_counts"));
        Assert.Equal(("2", false), (one["_counts.tasks"], one.Headers.ContainsKey("ETag")));
        Assert.Equal(["1", "0"], await admin.WalkAsync("/teams/a/tasks?$sort=id&$counts=notes", "_counts.notes"));
        Assert.Equal("1", (await admin.WalkAsync($"/lists/{list}/items?$sort=id&$counts=notes", "_counts.notes"))[0]);
        Assert.Equal("2", (await admin.MustAsync("GET /tasks/t1/team?$counts=tasks"))["_counts.tasks"]);
        Assert.Equal("2", (await admin.MustAsync("GET /tasks/t1?$expand=team&$counts=team.tasks"))["team._counts.tasks"]);
        Assert.Equal("1", (await admin.MustAsync("PATCH /teams/a", one.Text))["_rev"]);
    }

    [Theory]
    [InlineData("csv", "_rev,_counts.notes\r\n")]
    [InlineData("ndjson", "\"_counts\":{\"notes\":1}")]
    [InlineData("rljson", "\"_counts\":{\"notes\":1")]
    public async Task An_export_has_the_counts_and_imports_without_them(string format, string text)
    {
        var export = await admin.MustAsync($"GET /tasks/export?$counts=notes&$format={format}");
        var import = await admin.SendContentAsync($"POST /tasks/import?format={format}", new ByteArrayContent(export.Bytes));

        Assert.Contains(text, export.Text);
        Assert.Equal(("200", "4"), (import.Outcome, import["updated"]));
        Assert.Equal(["1", "1", "1", "1"], await admin.WalkAsync("/tasks", "_rev"));
    }

    [Fact]
    public async Task Orders_and_groups_go_back_along_one_to_one_refs_and_through_refs_to_several_objects()
    {
        Assert.Equal(["b", "s", "a"], await admin.WalkAsync("/teams?$sort=badge.colour&limit=1"));
        Assert.Equal(["n2", "n1", "n3"], await admin.WalkAsync("/notes?$sort=about.name&limit=1"));
        Assert.Equal("""{"null":1,"blue":1,"red":2}""", await GroupsAsync(admin, "/tasks/aggregate?$groupBy=team.badge.colour"));
        Assert.Equal("""{"null":2,"Ants":1}""", await GroupsAsync(admin, "/notes/aggregate?$groupBy=about.team.name"));
    }

    [Fact]
    public async Task Whoever_sees_a_user_attribute_can_sort_and_group_by_the_name()
    {
        foreach (var (task, name) in new[] { ("t1", "Zoe"), ("t3", "Ada") })
        {
            var user = await admin.MustAsync("POST /admin/users", $$"""{"name": "{{name}}", "email": "{{name}}@example.com"}""");
            await admin.MustAsync($"PATCH /tasks/{task}", $$"""{"assignee": "{{user["user.id"]}}"}""");
        }

        var guest = await api.WithKeyAsync("guest");

        Assert.Equal(["t3", "t1", "t4"], await guest.WalkAsync("/tasks?$sort=assignee.name&$nulls=last&limit=1"));
        Assert.Equal("""{"null":1,"Ada":1,"Zoe":1}""", await GroupsAsync(guest, "/tasks/aggregate?$groupBy=assignee.name"));
    }

    [Fact]
    public async Task A_record_out_of_reach_is_in_no_count_order_group_or_cursor()
    {
        var guest = await api.WithKeyAsync("guest");

        var first = await guest.MustAsync("GET /tasks?$sort=team.name&limit=1&cursor=");

        Assert.Equal("t4", first["records.0.id"]);
        Assert.DoesNotContain("Secret", Encoding.UTF8.GetString(Base64Url.DecodeFromChars(first["nextCursor"])));
        Assert.Equal(["t3", "t1", "t4"], await guest.WalkAsync("/tasks?$sort=-team.name&limit=1"));
        Assert.Equal("""{"tasks":1,"helps":1}""", (await guest.MustAsync("GET /teams/a?$counts=tasks,helps"))["_counts"]);
        Assert.Equal(
            """[{"group":[null,true],"count":1},{"group":["Ants",true],"count":1},{"group":["Bees",true],"count":1}]""",
            (await guest.MustAsync("GET /tasks/aggregate?$groupBy=team.name,open"))["rows"]);
    }

    [Theory]
    [InlineData("tasks", "/notes/aggregate?$groupBy=about.name", """{"null":2,"Dig":1}""")]
    [InlineData("nameless", "/tasks/aggregate?$groupBy=team.name", """{"null":1,"Ants":2,"Secret":1}""")]
    public async Task What_only_some_targets_hide_counts_as_missing(string role, string path, string groups) =>
        Assert.Equal(groups, await GroupsAsync(await api.WithKeyAsync(role), path));

    [Theory]
    [InlineData("tasks", "/tasks?$sort=team.name", "403 FORBIDDEN")]
    [InlineData("tasks", "/tasks/aggregate?$groupBy=open,team.name", "403 FORBIDDEN")]
    [InlineData("unlinked", "/tasks?$sort=team.name", "403 FORBIDDEN team")]
    [InlineData("unlinked", "/tasks?$sort=assignee.name", "403 FORBIDDEN assignee")]
    [InlineData("admin", "/tasks?$sort=assignee.email", "400 VALIDATION_ERROR $sort")]
    [InlineData("unlinked", "/notes?$sort=about.team.name", "403 FORBIDDEN team")]
    [InlineData("unlinked", "/teams?$sort=badge.colour", "403 FORBIDDEN team")]
    [InlineData("unlinked", "/teams?$counts=tasks", "403 FORBIDDEN team")]
    [InlineData("nameless", "/teams?$sort=open,name", "403 FORBIDDEN name")]
    [InlineData("guest", "/teams?$sort=badge.colour", "403 FORBIDDEN")]
    [InlineData("tasks", "/tasks?$counts=notes", "200")]
    [InlineData("admin", "/teams?$counts=taks", "400 VALIDATION_ERROR $counts")]
    [InlineData("admin", "/tasks?$counts=team", "400 VALIDATION_ERROR $counts")]
    [InlineData("admin", "/tasks?$counts=team.tasks", "400 VALIDATION_ERROR $counts")]
    [InlineData("admin", "/notes?$sort=about.code", "400 VALIDATION_ERROR $sort")]
    public async Task A_relation_that_cannot_be_followed_is_refused(string role, string path, string outcome) =>
        Assert.Equal(outcome, await (await api.WithKeyAsync(role)).OutcomeAsync($"GET {path}"));

    [Fact]
    public async Task The_counts_of_one_request_share_the_scan_limit()
    {
        await using var strict = await TestApi.StartAsync(
            Schema, new() { Store = api.Store, Settings = { ["Relate:Limits:MaxScannedRows"] = "3" } });

        Assert.Equal("200", await strict.OutcomeAsync("GET /teams/a?$counts=tasks"));
        Assert.Equal("400 LIMIT_EXCEEDED $counts", await strict.OutcomeAsync("GET /teams?$counts=tasks"));
    }

    public ValueTask DisposeAsync() => api.DisposeAsync();

    private static async Task<string?> GroupsAsync(ApiClient client, string path) =>
        (await client.MustAsync($"GET {path}"))["groups"];
}
