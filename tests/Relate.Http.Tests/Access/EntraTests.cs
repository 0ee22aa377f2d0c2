using Microsoft.Extensions.Options;

namespace Relate.Http.Tests.Access;

public sealed class EntraTests(LocalIssuer issuer) : IClassFixture<LocalIssuer>
{
    private const string Schema = """
        {
          "objects": {"note": {"ownedBy": "by", "attributes": {"by": "text", "for": "email"}}},
          "access": {
            "roles": {"member": ["note.*:own", {"allow": "note.read", "where": {"for": "$caller.email"}}],
                      "Notes.Read": ["note.read"]},
            "defaultRole": "member"
          }
        }
        """;

    [Fact]
    public async Task A_flawed_token_is_refused_and_causes_no_write()
    {
        await using var api = await StartAsync();
        var before = await api.RecordRowsAsync();

        foreach (var flaw in LocalIssuer.Flaws)
        {
            var reply = await api.As(issuer.Flawed(flaw)).SendAsync("POST /notes", "{}");

            Assert.Equal((flaw, "401 UNAUTHORIZED"), (flaw, reply.Outcome));
            Assert.DoesNotContain("IDX", reply.Text);
        }

        Assert.Equal(before, await api.RecordRowsAsync());
        Assert.Equal("201", await api.As(issuer.Flawed("none")).OutcomeAsync("POST /notes", "{}"));
    }

    [Theory]
    [InlineData(null)]
    [InlineData("access_as_user")]
    public async Task A_page_is_told_to_ask_for_its_token_by_the_bare_client_id(string? requiredScope)
    {
        await using var api = await StartAsync(("Scope", requiredScope));

        Assert.Equal($"{LocalIssuer.ClientId}/.default", (await api.MustAsync("GET /auth/methods"))["methods.entra.scope"]);
    }

    [Theory]
    [InlineData("1.0")]
    [InlineData("2.0")]
    public async Task A_token_may_name_the_API_by_its_id_or_by_its_URI(string version)
    {
        await using var api = await StartAsync();
        Task<string> OutcomeFor(string? audience) =>
            api.As(issuer.Token(Guid.NewGuid(), ("ver", version), ("aud", audience))).OutcomeAsync("GET /notes");

        Assert.Equal("200", await OutcomeFor(LocalIssuer.ClientId));
        Assert.Equal("200", await OutcomeFor($"api://{LocalIssuer.ClientId}"));
        Assert.Equal("401 UNAUTHORIZED", await OutcomeFor($"api://{Guid.NewGuid()}"));
        Assert.Equal("401 UNAUTHORIZED", await OutcomeFor($"api://{LocalIssuer.ClientId}/other"));
        Assert.Equal("401 UNAUTHORIZED", await OutcomeFor(null));
    }

    [Fact]
    public async Task First_sign_ins_that_race_make_one_user_with_the_default_role()
    {
        await using var api = await StartAsync();
        var ada = api.As(issuer.Token(Guid.NewGuid(), ("name", "Ada"), ("roles", new[] { "Notes.Read", "unknown" })));

        var replies = await Task.WhenAll(Enumerable.Range(0, 8).Select(_ => ada.MustAsync("GET /auth/me")));

        Assert.Single(replies.Select(reply => reply["id"]).Distinct());
        Assert.Equal(("Ada", """["member","Notes.Read"]"""), (replies[0]["name"], replies[0]["roles"]));
    }

    [Fact]
    public async Task An_application_has_its_app_roles_and_never_the_default_one()
    {
        await using var api = await StartAsync();
        var daemon = api.As(issuer.ApplicationToken(Guid.NewGuid(), "Notes.Read"));

        Assert.Equal("application", (await daemon.MustAsync("GET /auth/me"))["kind"]);
        Assert.Equal("403 FORBIDDEN", await daemon.OutcomeAsync("POST /notes", "{}"));
        Assert.Equal(
            "403 FORBIDDEN", await api.As(issuer.ApplicationToken(Guid.NewGuid(), "other")).OutcomeAsync("GET /auth/me"));
    }

    [Fact]
    public async Task Without_sign_up_only_those_whom_an_admin_added_get_in()
    {
        await using var api = await StartAsync(("SignUp", "Nowhere"), ("Scope", "access_as_user"));
        var id = Guid.NewGuid();
        Assert.Equal("403 FORBIDDEN", await api.As(issuer.Token(id)).OutcomeAsync("GET /notes"));

        await (await api.WithKeyAsync("admin")).MustAsync("POST /admin/users", $$"""{"entraObjectId": "{{id}}"}""");

        Assert.Equal("200", await api.As(issuer.Token(id)).OutcomeAsync("GET /notes"));
        Assert.Equal("401 UNAUTHORIZED", await api.As(issuer.Token(id, ("scp", "other"))).OutcomeAsync("GET /notes"));
    }

    [Fact]
    public async Task An_authority_alone_serves_external_id()
    {
        await using var api = await StartAsync(("TenantId", null), ("Authority", issuer.Authority));

        Assert.Equal(issuer.Authority, (await api.MustAsync("GET /auth/methods"))["methods.entra.authority"]);
        Assert.Equal("200", await api.As(issuer.Token(Guid.NewGuid())).OutcomeAsync("GET /notes"));
        Assert.Equal("401 UNAUTHORIZED", await api.As(issuer.Flawed("tenant")).OutcomeAsync("GET /notes"));
    }

    [Fact]
    public async Task Only_a_verified_address_stands_for_the_caller_in_a_filter()
    {
        await using var api = await StartAsync();
        await (await api.WithKeyAsync("admin")).CreateAsync("/notes", """{"for": "ada@example.com"}""");
        var claimed = api.As(issuer.Token(Guid.NewGuid(), ("email", "ada@example.com")));
        var verified = api.As(issuer.Token(Guid.NewGuid(), ("email", "Ada@example.com"), ("xms_edov", true)));

        Assert.Empty(await claimed.WalkAsync("/notes"));
        Assert.Single(await verified.WalkAsync("/notes"));
    }

    [Theory]
    [InlineData(StoreKind.Embedded)]
    [InlineData(StoreKind.Tables)]
    public async Task A_repeat_read_costs_one_call_and_a_ban_holds_on_another_instance_at_once(StoreKind kind)
    {
        await using var one = await TestApi.StartAsync(Schema, new() { Open = false, Kind = kind });
        await using var two = await TestApi.StartAsync(
            Schema, new() { Open = false, Store = one.Store, Settings = issuer.Settings() });
        var (admin, objectId) = (await one.WithKeyAsync("admin"), Guid.NewGuid());
        var ada = two.As(issuer.Token(objectId));
        var (id, note) = (await ada.IdAsync(), await ada.CreateAsync("/notes"));
        await ada.MustAsync($"GET /notes/{note}");

        Assert.Equal("storage-calls;desc=\"1\"", (await ada.MustAsync($"GET /notes/{note}")).Headers["Server-Timing"]);

        await admin.MustAsync($"POST /admin/users/{id}/ban");
        Assert.Equal("403 FORBIDDEN", await ada.OutcomeAsync($"GET /notes/{note}"));

        await admin.MustAsync($"POST /admin/users/{id}/unban");
        var later = issuer.Token(objectId, ("iat", DateTimeOffset.UtcNow.ToUnixTimeSeconds() + 1));
        Assert.Equal("401 UNAUTHORIZED", await ada.OutcomeAsync($"GET /notes/{note}"));
        Assert.Equal("200", await two.As(later).OutcomeAsync($"GET /notes/{note}"));
    }

    [Fact]
    public async Task App_roles_and_sign_up_stop_at_the_default_workspace()
    {
        await using var api = await StartAsync();
        var objectId = Guid.NewGuid();
        var founder = api.As(issuer.Token(Guid.NewGuid(), ("roles", new[] { "admin" })));
        var other = api.As(issuer.Token(objectId, ("roles", new[] { "admin" }))).In("acme");
        await founder.MustAsync("POST /admin/workspaces", """{"name": "acme"}""");
        Assert.Equal("403 FORBIDDEN", await other.OutcomeAsync("GET /notes"));

        await founder.In("acme").MustAsync("POST /admin/users", $$"""{"entraObjectId": "{{objectId}}"}""");

        Assert.Equal("""["member"]""", (await other.MustAsync("GET /auth/me"))["roles"]);
        Assert.Equal("""["default","acme"]""", (await founder.MustAsync("GET /auth/me"))["workspaces"]);
    }

    [Theory]
    [InlineData("TenantId", "common")]
    [InlineData("Instance", "http://login.example.com")]
    public async Task A_setting_that_would_trust_too_much_stops_the_start(string name, string value)
    {
        var error = await Assert.ThrowsAsync<OptionsValidationException>(() => StartAsync((name, value)));

        Assert.Contains($"Relate:Entra:{name}", error.Message);
    }

    private Task<TestApi> StartAsync(params (string Name, string? Value)[] changes)
    {
        var settings = issuer.Settings();
        Array.ForEach(changes, change => settings[$"Relate:Entra:{change.Name}"] = change.Value);
        return TestApi.StartAsync(Schema, new() { Open = false, Settings = settings });
    }
}
