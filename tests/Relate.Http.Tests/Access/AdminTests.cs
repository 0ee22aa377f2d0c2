using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Time.Testing;
using Relate.Workspaces;

namespace Relate.Http.Tests.Access;

public sealed class AdminTests
{
    private const string Schema = """
        {
          "objects": {"note": {"attributes": {"file": "blob"}}},
          "access": {"roles": {"member": ["note.*"]}, "defaultRole": "member"}
        }
        """;

    private static readonly TestApiOptions Closed = new() { Open = false };

    [Fact]
    public async Task Users_are_listed_changed_and_audited()
    {
        await using var api = await TestApi.StartAsync(Schema, Closed);
        var admin = await api.WithKeyAsync("admin");
        await admin.MustAsync("POST /admin/users", "{}");
        var id = (await admin.MustAsync("POST /admin/users", """{"email": "ada@example.com"}"""))["user.id"];

        Assert.Equal("400 VALIDATION_ERROR role", await admin.OutcomeAsync($"POST /admin/users/{id}/roles", "{}"));
        Assert.Equal("400 VALIDATION_ERROR role", await admin.OutcomeAsync($"POST /admin/users/{id}/roles", """{"role": "x"}"""));
        Assert.Equal("404 USER_NOT_FOUND", await admin.OutcomeAsync("POST /admin/users/nobody/ban"));
        await admin.MustAsync($"POST /admin/users/{id}/roles", """{"role": "admin"}""");
        await admin.MustAsync($"DELETE /admin/users/{id}/roles/member");
        Assert.Equal("""{"success":true}""", (await admin.MustAsync($"POST /admin/users/{id}/ban")).Text);

        var page = await admin.MustAsync("GET /admin/users?limit=1&offset=1");
        Assert.Equal(("2", id, "banned"), (page["total"], page["users.0.id"], page["users.0.status"]));
        Assert.Equal("""["admin"]""", (await admin.MustAsync($"GET /admin/users/{id}"))["roles"]);
        await admin.MustAsync($"DELETE /admin/users/{id}");
        Assert.Equal(
            ["user.deleted", "user.banned", "user.roleRemoved", "user.roleAdded", "user.created"],
            await admin.WalkAsync($"/admin/audit?target={id}&actor={await admin.IdAsync()}", "action"));
    }

    [Fact]
    public async Task A_key_is_stored_hashed_and_stops_when_it_expires_or_is_revoked()
    {
        var time = new FakeTimeProvider(new DateTimeOffset(2030, 1, 1, 0, 0, 0, TimeSpan.Zero));
        await using var one = await TestApi.StartAsync(Schema, Closed);
        await using var two = await TestApi.StartAsync(
            Schema, Closed with { Store = one.Store, Configure = relate => relate.Services.AddSingleton<TimeProvider>(time) });
        var admin = await one.WithKeyAsync("admin");
        var brief = await admin.With("Idempotency-Key", "k")
            .MustAsync("POST /admin/keys", """{"roles": ["member"], "expiresAt": "2999-01-01"}""");
        var lasting = await admin.MustAsync("POST /admin/keys", """{"roles": ["member"]}""");
        await two.As(brief["key"]!).MustAsync("GET /notes");
        await two.As(lasting["key"]!).MustAsync("GET /notes");
        Assert.Equal("401 UNAUTHORIZED", await two.As(lasting["key"]![..^1] + "x").OutcomeAsync("GET /notes"));

        await admin.MustAsync($"DELETE /admin/keys/{lasting["id"]}");
        time.AdjustTime(new DateTimeOffset(2999, 1, 1, 0, 0, 0, TimeSpan.Zero));

        Assert.Contains("revoked", (await two.As(lasting["key"]!).SendAsync("GET /notes"))["error.message"]);
        Assert.Contains("expired", (await two.As(brief["key"]!).SendAsync("GET /notes"))["error.message"]);
        Assert.DoesNotContain((await one.RowsAsync("default")).Values, row => row.Contains(brief["key"]![^32..]));
    }

    [Fact]
    public async Task The_last_admin_cannot_be_removed_in_any_way()
    {
        await using var api = await TestApi.StartAsync(Schema);
        await api.MustAsync("PUT /admin/roles/boss", """{"permissions": ["*"]}""");
        await api.MustAsync("POST /admin/users", "{}");
        var id = (await api.MustAsync("POST /admin/users", """{"roles": ["boss", "member"]}"""))["user.id"];

        Assert.Equal("409 LAST_ADMIN", await api.OutcomeAsync($"POST /admin/users/{id}/ban"));
        Assert.Equal("409 LAST_ADMIN", await api.OutcomeAsync($"DELETE /admin/users/{id}"));
        Assert.Equal("409 LAST_ADMIN", await api.OutcomeAsync($"DELETE /admin/users/{id}/roles/boss"));
        Assert.Equal("409 LAST_ADMIN", await api.OutcomeAsync("PUT /admin/roles/boss", """{"permissions": ["*.*"]}"""));
        Assert.Equal("409 ROLE_IN_USE", await api.OutcomeAsync("DELETE /admin/roles/boss"));
        Assert.Equal("409 ROLE_DECLARED", await api.OutcomeAsync("PUT /admin/roles/admin", """{"permissions": []}"""));

        var key = await api.CreateAsync("/admin/keys", """{"roles": ["admin"]}""");
        await api.MustAsync($"DELETE /admin/users/{id}");
        await api.MustAsync("DELETE /admin/roles/boss");
        Assert.Equal("409 LAST_ADMIN", await api.OutcomeAsync($"DELETE /admin/keys/{key}"));
    }

    [Fact]
    public async Task Two_admins_who_leave_at_once_on_two_instances_leave_one()
    {
        await using var one = await TestApi.StartAsync(Schema, Closed);
        await using var two = await TestApi.StartAsync(Schema, Closed with { Store = one.Store });
        ApiClient[] admins = [await one.WithKeyAsync("admin"), await two.WithKeyAsync("admin")];

        var outcomes = await Task.WhenAll(
            admins.Select(async admin => await admin.OutcomeAsync($"DELETE /admin/keys/{await admin.IdAsync()}")));

        Assert.Equal(["200", "409 LAST_ADMIN"], outcomes.Order());
    }

    [Theory]
    [InlineData(StoreKind.Embedded)]
    [InlineData(StoreKind.Tables)]
    public async Task A_removed_workspace_is_gone_on_every_instance_and_its_name_starts_afresh(StoreKind kind)
    {
        await using var one = await TestApi.StartAsync(Schema, Closed with { Kind = kind });
        await using var two = await TestApi.StartAsync(Schema, Closed with { Store = one.Store });
        var admin = await one.WithKeyAsync("admin");
        var old = two.As((await admin.MustAsync("POST /admin/workspaces", """{"name": "acme"}"""))["adminKey"]!).In("acme");
        await old.MustAsync("POST /blobs", "1");
        await old.MustAsync(
            "POST /notes/import", $"[{string.Join(',', Enumerable.Range(0, 60).Select(n => $"{{\"id\": \"n{n}\"}}"))}]");
        var cursor = (await old.MustAsync("GET /notes?limit=1&cursor="))["nextCursor"];

        Assert.StartsWith("storage-calls;desc=\"1\"", (await old.MustAsync("GET /notes?limit=1")).Headers["Server-Timing"]);
        Assert.Equal("400 VALIDATION_ERROR cursor", await admin.OutcomeAsync($"GET /notes?cursor={cursor}"));
        Assert.Equal("401 UNAUTHORIZED", await admin.In("acme").OutcomeAsync("GET /notes"));
        Assert.Equal("403 FORBIDDEN", await old.OutcomeAsync("GET /admin/workspaces"));
        Assert.Equal(["acme"], await admin.WalkAsync("/admin/workspaces", "name"));

        await admin.MustAsync("DELETE /admin/workspaces/acme");
        Assert.Equal("401 UNAUTHORIZED", await old.OutcomeAsync("POST /notes", "{}"));
        Assert.Equal(["head", "removed"], (await one.RowsAsync("acme")).Keys);
        Assert.Empty(await one.Engine.Blobs.ListAsync("acme/", default).ToListAsync());

        var fresh = two.As((await admin.MustAsync("POST /admin/workspaces", """{"name": "acme"}"""))["adminKey"]!).In("acme");
        Assert.Empty(await fresh.WalkAsync("/notes"));
        Assert.Equal("401 UNAUTHORIZED", await old.OutcomeAsync("GET /notes"));
    }

    [Fact]
    public async Task A_workspace_that_does_not_exist_is_refused_and_not_remembered()
    {
        await using var api = await TestApi.StartAsync(Schema);

        foreach (var name in new[] { "nowhere", "_work", "../default", "Default" })
        {
            Assert.Equal("404 WORKSPACE_NOT_FOUND", await api.In(name).OutcomeAsync("POST /notes", "{}"));
        }

        Assert.Empty(WorkspaceDirectory.FoundBy(api.Engine));
        Assert.Empty(await api.RowsAsync("nowhere"));
        Assert.Equal("400 VALIDATION_ERROR name", await api.OutcomeAsync("POST /admin/workspaces", """{"name": "_work"}"""));
        Assert.Equal("409 DUPLICATE_RECORD name", await api.OutcomeAsync("POST /admin/workspaces", """{"name": "default"}"""));
        Assert.Equal("400 INVALID_OPERATION", await api.OutcomeAsync("DELETE /admin/workspaces/default"));
    }
}
