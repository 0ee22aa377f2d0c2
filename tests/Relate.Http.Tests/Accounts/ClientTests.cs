using Microsoft.Extensions.DependencyInjection;
using Relate.Migrations;

namespace Relate.Http.Tests.Accounts;

public sealed class ClientTests : OAuthTest
{
    private const string Credentials = "client_credentials";
    private const string DeviceGrant = "urn:ietf:params:oauth:grant-type:device_code";

    [Fact]
    public async Task A_change_to_a_client_holds_for_the_tokens_that_it_has()
    {
        var path = $"/admin/clients/{App.Id}";
        var tokens = await App.GrantAsync(Credentials, ("scope", "deal.read"));
        Assert.Equal("200", await ReadWithAsync(tokens));

        await Admin.MustAsync($"PATCH {path}", """{ "scopes": ["salary.*"] }""");
        Assert.Equal("403 FORBIDDEN", await ReadWithAsync(tokens));
        Assert.Equal("invalid_scope", (await App.GrantAsync(Credentials, ("scope", "deal.read")))["error"]);

        var renewed = App with { Secret = (await Admin.MustAsync($"POST {path}/secret"))["secret"] };
        Assert.Equal("401 UNAUTHORIZED", await ReadWithAsync(tokens));
        Assert.Equal("invalid_client", (await App.GrantAsync(Credentials))["error"]);

        var granted = await renewed.TokensAsync("salary.read");
        Assert.DoesNotContain(renewed.Secret!, (await Admin.MustAsync("GET /admin/clients")).Text);
        await Admin.MustAsync($"DELETE {path}");
        Assert.Equal("401 UNAUTHORIZED", await ReadWithAsync(granted));
    }

    [Fact]
    public async Task A_clients_scopes_and_stored_role_follow_a_renamed_object()
    {
        await Admin.CreateAsync("/salaries");
        await Admin.MustAsync("PUT /admin/roles/payroll", """{ "permissions": ["salary.read"] }""");
        await Admin.MustAsync($"PATCH /admin/clients/{App.Id}", """{ "scopes": ["salary.read"], "roles": ["payroll"] }""");
        const string Steps = """{ "steps": [{ "op": "renameObject", "object": "salary", "to": "wage" }] }""";
        NextSchema = Schema.Replace("salary", "wage").Replace("salaries", "wages");
        AddServices = services => services.AddSingleton(MigrationFile.Parse("001", Steps, "001"));
        var next = await StartAsync();

        await next.Services.GetRequiredService<RelateDatabase>().MigrateAsync();

        var tokens = await (App with { Api = next }).GrantAsync(Credentials);
        Assert.Single(await next.Holding(tokens).WalkAsync("/wages"));
    }

    [Fact]
    public async Task The_user_of_a_client_goes_only_with_the_client()
    {
        var user = $"/admin/users/{(await Admin.MustAsync($"GET /admin/clients/{App.Id}"))["user"]}";

        var refusal = await Admin.SendAsync($"DELETE {user}");

        Assert.Equal("409 USER_IN_USE", refusal.Outcome);
        Assert.Contains(App.Id, refusal["error.message"]);
        Assert.Equal("200", await ReadWithAsync(await App.GrantAsync(Credentials)));
        await Admin.MustAsync($"DELETE /admin/clients/{App.Id}");
        Assert.Equal("404 USER_NOT_FOUND", await Admin.OutcomeAsync($"GET {user}"));
    }

    [Fact]
    public async Task Only_an_admin_registers_clients_and_each_fault_is_named()
    {
        (string Field, string Members)[] faults =
        [
            ("redirectUris", """ "grantTypes": ["authorization_code"] """),
            ("redirectUris[0]", """ "grantTypes": ["device_code"], "redirectUris": ["http://app.example/done"] """),
            ("redirectUris[0]", """ "grantTypes": ["device_code"], "redirectUris": ["javascript:alert(1)"] """),
            ("scopes[0]", """ "grantTypes": ["device_code"], "scopes": ["dael.read"] """),
            ("grantTypes", """ "grantTypes": ["client_credentials"], "type": "public" """),
            ("roles", """ "grantTypes": ["client_credentials"], "roles": ["nobody"] """),
        ];
        var member = Api.Holding(await Api.LogInAsync());

        foreach (var (field, members) in faults)
        {
            var outcome = await Admin.OutcomeAsync("POST /admin/clients", $$"""{ "name": "App", {{members}} }""");
            Assert.Equal($"400 VALIDATION_ERROR {field}", outcome);
        }

        Assert.Equal("403 FORBIDDEN", await member.OutcomeAsync("POST /admin/clients", "{}"));
        Assert.Equal("403 FORBIDDEN", await member.OutcomeAsync("GET /admin/clients"));
        Assert.Equal("403 FORBIDDEN", await member.OutcomeAsync("POST /admin/signing-keys/rotate"));
    }

    [Fact]
    public async Task A_client_of_another_workspace_gets_tokens_for_that_one_alone()
    {
        var key = (await Admin.MustAsync("POST /admin/workspaces", """{ "name": "acme" }"""))["adminKey"]!;
        var app = await OAuthApp.RegisterAsync(Api, Api.As(key).In("acme"), """ "scopes": ["*"], "roles": ["member"], """);

        var tokens = await app.GrantAsync(Credentials);

        Assert.Equal("200", await ReadWithAsync(tokens, Api.In("acme")));
        Assert.Equal("401 UNAUTHORIZED", await ReadWithAsync(tokens));
    }

    [Theory]
    [InlineData("allow", null)]
    [InlineData("deny", "access_denied")]
    public async Task A_device_waits_for_its_users_answer_and_its_codes_work_once(string decision, string? error)
    {
        var device = await App.PostAsync("/auth/device-authorization", ("scope", "deal.read"));
        var page = $"GET /auth/device?user_code={device["user_code"]}";
        Assert.Equal("authorization_pending", (await PollAsync())["error"]);

        Assert.Equal(200, (await App.AnswerAsync("/auth/device", await Api.MustAsync(page), decision)).Status);

        Assert.Equal(error, (await PollAsync())["error"]);
        Assert.Equal(400, (await PollAsync()).Status);
        Assert.Equal(400, (await Api.SendAsync(page)).Status);

        Task<ApiReply> PollAsync() => App.GrantAsync(DeviceGrant, ("device_code", device["device_code"]));
    }

    [Fact]
    public async Task Malformed_requests_are_refused_and_are_never_a_fault_of_the_server()
    {
        string[] paths = ["token", "authorize", "device-authorization", "revoke", "userinfo", "login", "pages/verify-email"];
        foreach (var path in paths)
        {
            Assert.InRange((await Api.SendAsync($"POST /auth/{path}")).Status, 400, 499);
            Assert.InRange((await Api.SendAsync($"POST /auth/{path}", "{")).Status, 400, 499);
            Assert.InRange((await (App with { Id = "../\0é" }).PostAsync($"/auth/{path}", ("token", "%"))).Status, 400, 499);
        }

        Assert.Equal(400, (await Api.SendAsync("GET /auth/device?user_code=%00x")).Status);
        Assert.Equal("invalid_grant", (await App.TradeAsync("a.b.c.d.e"))["error"]);
    }

    [Fact]
    public async Task Discovery_and_OpenAPI_name_the_address_in_the_settings()
    {
        var discovery = await Api.MustAsync("GET /auth/.well-known/openid-configuration");
        var document = await Admin.MustAsync("GET /openapi.json");

        Assert.Equal($"{Origin}/api/auth", discovery["issuer"]);
        Assert.Equal($"{Origin}/api/auth/token", discovery["token_endpoint"]);
        Assert.Equal(discovery["token_endpoint"], document["components.securitySchemes.oauth.flows.authorizationCode.tokenUrl"]);
    }
}
