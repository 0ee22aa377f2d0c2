using Relate.Functions.Tests.StandIn;

namespace Relate.Functions.Tests;

public sealed class AccountsTests(OpenApp open) : IClassFixture<OpenApp>
{
    [Fact]
    public async Task The_code_flow_passes_through_a_closed_worker_and_its_token_reads_a_record()
    {
        using var smtp = new SmtpListener();
        using var folder = new TempFolder();
        var options = open.Options();
        options.Settings["Relate__Open"] = "false";
        options.Settings["Relate__Accounts__Url"] = "https://relate.example";
        options.Settings["Relate__OAuth__Certificates__0"] = TestCertificate.WriteTo(folder.PathOf("keys.pem"));
        smtp.Settings.ToList().ForEach(setting => options.Settings[setting.Key.Replace(":", "__")] = setting.Value);
        await using var closed = await FunctionsHost.StartAsync(options);
        var user = (await closed.Api.SignUpAsync(smtp))["user.id"];
        await open.Api.MustAsync($"POST /admin/users/{user}/roles", """{ "role": "admin" }""");
        var deal = $"GET /deals/{await open.Api.CreateAsync("/deals", """{ "title": "Engine" }""")}";
        var app = await OAuthApp.RegisterAsync(closed.Api, open.Api, """ "scopes": ["deal.read"], "roles": ["admin"], """);

        var code = await app.CodeAsync("openid deal.read");
        var holder = closed.Api.Holding(await app.TradeAsync(code));

        Assert.Equal("Engine", (await holder.MustAsync(deal))["title"]);
        Assert.Equal("403 FORBIDDEN", await holder.OutcomeAsync("GET /admin/users"));
        Assert.Equal("invalid_grant", (await app.TradeAsync(code))["error"]);
        Assert.Equal("401 UNAUTHORIZED", await holder.OutcomeAsync(deal));
    }
}
