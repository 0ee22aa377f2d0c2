using Microsoft.AspNetCore.Http;
using Relate.Engine;
using Relate.Model;
using Relate.Users;

namespace Relate.Http.Tests.Sync;

public sealed class SyncAccessTests
{
    private const string Schema = """
        { "objects": {
            "task": { "ownedBy": "owner", "attributes": { "owner": "text", "pin": { "type": "text", "writeOnly": true } } },
            "salary": { "plural": "salaries", "attributes": {} } },
          "access": { "roles": { "member": ["task.*:own"], "auditor": ["*.read"] }, "defaultRole": "member" } }
        """;

    [Fact]
    public async Task A_user_whose_first_request_is_the_feed_gets_their_own_records_until_those_change_hands()
    {
        await using var api = await StartAsync();
        var (ada, bo, admin) = (api.As("ada"), api.As("bo"), await api.WithKeyAsync("admin"));
        var start = await ada.MustAsync("GET /sync");
        await bo.CreateAsync("/tasks", """{"id":"bos"}""");
        await admin.CreateAsync("/salaries");
        await ada.CreateAsync("/tasks", """{"id":"adas","pin":"1234"}""");
        await admin.MustAsync("PATCH /tasks/adas", $$"""{"owner":"{{await bo.IdAsync()}}"}""");

        var page = await ada.MustAsync($"GET /sync?since={start["next"]}");

        Assert.Equal(("put", "adas", null), (page["changes.0.op"], page["changes.0.id"], page["changes.0.record.pin"]));
        Assert.Equal(("""{"op":"delete","object":"task","id":"adas"}""", null), (page["changes.1"], page["changes.2"]));
        Assert.Equal("403 FORBIDDEN", await ada.OutcomeAsync("GET /sync?objects=salary"));
        Assert.Equal("410 SYNC_EXPIRED", await bo.OutcomeAsync($"GET /sync?since={start["next"]}"));
        Assert.Equal("401 UNAUTHORIZED", await api.OutcomeAsync($"GET /sync?since={page["next"]}&wait=25"));
    }

    [Fact]
    public async Task A_new_role_sends_a_waiting_reader_back_to_the_start()
    {
        await using var api = await StartAsync();
        var (ada, admin) = (api.As("ada"), await api.WithKeyAsync("admin"));
        var salary = await admin.CreateAsync("/salaries");
        var id = await ada.IdAsync();
        var held = ada.SendAsync($"GET /sync?since={(await ada.MustAsync("GET /sync"))["next"]}&wait=25");

        await admin.MustAsync($"POST /admin/users/{id}/roles", """{"role":"auditor"}""");

        Assert.Equal("410 SYNC_EXPIRED", (await held).Outcome);
        Assert.Equal(salary, (await ada.MustAsync("GET /sync"))["changes.0.id"]);
    }

    [Theory]
    [InlineData("ban")]
    [InlineData("role")]
    [InlineData("permission")]
    public async Task A_token_does_not_reach_across_a_time_when_its_reader_had_lost_access(string lost)
    {
        const string Reads = """{"permissions":["salary.read"]}""";
        await using var api = await StartAsync();
        var (admin, ada, bo) = (await api.WithKeyAsync("admin"), api.As("ada"), api.As("bo"));
        var user = $"/admin/users/{await ada.IdAsync()}";
        await admin.MustAsync("PUT /admin/roles/payroll", Reads);
        await admin.MustAsync($"POST {user}/roles", """{"role":"payroll"}""");
        var (before, bos) = ((await ada.MustAsync("GET /sync"))["next"], (await bo.MustAsync("GET /sync"))["next"]);

        await (lost == "ban" ? admin.MustAsync($"POST {user}/ban")
            : lost == "role" ? admin.MustAsync($"DELETE {user}/roles/payroll")
            : admin.MustAsync("PUT /admin/roles/payroll", """{"permissions":[]}"""));
        await admin.MustAsync($"DELETE /salaries/{await admin.CreateAsync("/salaries")}");
        await (lost == "ban" ? admin.MustAsync($"POST {user}/unban")
            : lost == "role" ? admin.MustAsync($"POST {user}/roles", """{"role":"payroll"}""")
            : admin.MustAsync("PUT /admin/roles/payroll", Reads));

        await Eventually.TrueAsync(async () => await ada.OutcomeAsync("GET /tasks") == "200");
        Assert.Equal("410 SYNC_EXPIRED", await ada.OutcomeAsync($"GET /sync?since={before}"));
        Assert.Equal("200", await ada.OutcomeAsync($"GET /sync?since={(await ada.MustAsync("GET /sync"))["next"]}"));
        Assert.Equal("200", await bo.OutcomeAsync($"GET /sync?since={bos}"));
    }

    [Fact]
    public async Task A_ban_on_another_instance_ends_a_stream_and_a_held_request_before_any_later_change()
    {
        await using var api = await StartAsync();
        await using var other = await StartAsync(api.Store);
        var (ada, admin) = (api.As("ada"), await other.WithKeyAsync("admin"));
        var task = await ada.CreateAsync("/tasks");
        var token = (await ada.MustAsync("GET /sync"))["next"];
        using var stream = await PageStream.OpenAsync(api, $"/sync?since={token}", ("Authorization", "Bearer ada"));
        var held = ada.SendAsync($"GET /sync?since={token}&wait=25");

        await admin.MustAsync($"POST /admin/users/{await ada.IdAsync()}/ban");
        await admin.MustAsync($"DELETE /tasks/{task}");

        Assert.Null(await stream.NextChangeAsync());
        Assert.Equal((await ada.SendAsync("GET /tasks")).Outcome, (await held).Outcome);
        Assert.InRange((await held).Status, 401, 403);
    }

    [Theory]
    [InlineData("member", "task")]
    [InlineData("auditor", "task _relationship _list _listEntry")]
    public async Task A_scope_that_is_open_to_all_gives_links_and_lists_only_by_the_callers_own_roles(string role, string objects)
    {
        const string Opened = """
            "api": { "scopes": { "app": { "prefix": "/app", "objects": "all" }, "all": {
              "prefix": "/all", "anonymous": true, "objects": { "task": { "operations": ["list", "create"] } } } } },
            "access"
            """;
        await using var api = await TestApi.StartAsync(Schema.Replace("\"access\"", Opened), new() { Open = false });
        var admin = await api.WithKeyAsync("admin");
        var task = $$"""{"object":"task","id":"{{await admin.CreateAsync("/all/tasks", """{"id":"t"}""")}}"}""";
        await admin.CreateAsync("/relationships", $$"""{"from":{{task}},"to":{{task}},"type":"blocks"}""");
        var list = await admin.CreateAsync("/lists", """{"name":"To drop","object":"task","type":"static"}""");
        await admin.MustAsync($"POST /lists/{list}/items", """{"recordIds":["t"]}""");

        var page = await (await api.WithKeyAsync(role)).MustAsync("GET /all/sync?include=relationships,lists");

        Assert.Equal(objects, string.Join(' ', Enumerable.Range(0, 5).Select(index => page[$"changes.{index}.object"])).Trim());
    }

    private static Task<TestApi> StartAsync(TestStore? store = null) =>
        TestApi.StartAsync(Schema, new() { Open = false, Store = store, Configure = relate => relate.AddBearerScheme<ByName>() });

    /// <summary>Stands for a directory: the token is the user's name.</summary>
    private sealed class ByName : IBearerScheme
    {
        public string Name => "name";

        public bool IsOn => true;

        public ValueTask<Caller?> ReadAsync(HttpContext context, string token)
        {
            var signIn = new OutsideSignIn(new Identity(Name, token), new UserProfile(token, null), DateTimeOffset.UtcNow);
            return new(token is "ada" or "bo" ? new OutsideCaller(signIn, SignUp.DefaultWorkspace) : null);
        }
    }
}
