namespace Relate.Http.Tests.Accounts;

public sealed class CodeFlowTests : OAuthTest
{
    private const string Authorize = "/auth/authorize";
    private const string Ended = "401 UNAUTHORIZED";
    private const string Offline = "deal.read offline_access";

    [Fact]
    public async Task Scopes_narrow_what_the_user_may_do_and_never_widen_it()
    {
        var app = Api.Holding(await App.TokensAsync("deal.read salary.read"));

        Assert.Equal("200", await app.OutcomeAsync("GET /deals"));
        Assert.Equal("403 FORBIDDEN", await app.OutcomeAsync("POST /deals", "{}"));
        Assert.Equal("403 FORBIDDEN", await app.OutcomeAsync("GET /salaries"));
        Assert.Equal("403 FORBIDDEN", await app.OutcomeAsync("GET /auth/profile"));
        Assert.Equal("403 FORBIDDEN", await ReadWithAsync(await App.TokensAsync("openid")));
    }

    [Fact]
    public async Task A_replayed_code_is_refused_and_ends_the_tokens_that_it_bought()
    {
        var code = await App.CodeAsync(Offline);
        var tokens = await App.TradeAsync(code);
        Assert.Equal("200", await ReadWithAsync(tokens));

        Assert.Equal("invalid_grant", (await App.TradeAsync(code))["error"]);

        Assert.Equal(Ended, await ReadWithAsync(tokens));
    }

    [Fact]
    public async Task A_code_needs_its_own_verifier_redirect_and_client()
    {
        var other = await OAuthApp.RegisterAsync(Api, Admin, """ "roles": ["member"], """);
        var code = await App.CodeAsync("deal.read");

        Assert.Equal("invalid_grant", (await App.TradeAsync(code, verifier: $"{OAuthApp.Verifier}x"))["error"]);
        Assert.Equal("invalid_grant", (await App.TradeAsync(code, redirect: "https://other.example/done"))["error"]);
        Assert.Equal("invalid_grant", (await other.TradeAsync(code))["error"]);
        Assert.Equal("invalid_client", (await (App with { Secret = "wrong" }).TradeAsync(code))["error"]);
        Assert.Equal(200, (await App.TradeAsync(code)).Status);
    }

    [Fact]
    public async Task A_foreign_redirect_or_a_request_without_PKCE_gets_a_page_and_is_sent_nowhere()
    {
        (string, string?)[] faults =
        [
            ("redirect_uri", "https://other.example/done"),
            ("redirect_uri", $"{OAuthApp.Redirect}/"),
            ("redirect_uri", $"{OAuthApp.Redirect}?next=1"),
            ("redirect_uri", "https://app.example:444/done"),
            ("code_challenge", null),
            ("code_challenge_method", "plain"),
            ("response_type", "token"),
            ("scope", "nothing.read"),
            ("client_id", "nowhere.cli_1"),
        ];

        foreach (var fault in faults)
        {
            var reply = await App.AuthorizeAsync("deal.read", fault);
            Assert.Equal((fault, 400, false), (fault, reply.Status, reply.Headers.ContainsKey("Location")));
            Assert.Contains("This app cannot sign you in", reply.Text);
        }
    }

    [Fact]
    public async Task A_reused_refresh_token_is_refused_and_ends_the_sign_in()
    {
        var first = await App.TokensAsync(Offline);
        var second = await App.RefreshAsync(first);
        Assert.Equal("200", await ReadWithAsync(second));

        Assert.Equal("invalid_grant", (await App.RefreshAsync(first))["error"]);

        Assert.Equal(Ended, await ReadWithAsync(second));
        Assert.Equal("invalid_grant", (await App.RefreshAsync(second))["error"]);
    }

    [Fact]
    public async Task Of_refreshes_sent_together_to_two_instances_at_most_one_succeeds()
    {
        OAuthApp[] both = [App, App with { Api = await StartAsync() }];
        var tokens = await both[1].TokensAsync(Offline);

        var replies = await Task.WhenAll(Enumerable.Range(0, 6).Select(turn => both[turn % 2].RefreshAsync(tokens)));

        Assert.InRange(replies.Count(reply => reply["error"] == "invalid_grant"), 5, 6);
    }

    [Fact]
    public async Task Revocation_expiry_and_a_ban_each_end_a_token()
    {
        var (revoked, kept) = (await App.TokensAsync(Offline), await App.TokensAsync(Offline));

        Assert.Equal(200, (await App.PostAsync("/auth/revoke", ("token", revoked["refresh_token"]))).Status);
        Assert.Equal((Ended, "200"), (await ReadWithAsync(revoked), await ReadWithAsync(kept)));

        Skip(TimeSpan.FromMinutes(16));
        Assert.Equal(Ended, await ReadWithAsync(kept));

        var renewed = await App.RefreshAsync(kept);
        await Admin.MustAsync($"POST /admin/users/{UserId}/ban");
        Assert.Equal("403 FORBIDDEN", await ReadWithAsync(renewed));
        Assert.Equal(401, (await Api.Holding(renewed).SendAsync("GET /auth/userinfo")).Status);
        Assert.Equal("invalid_grant", (await App.RefreshAsync(renewed))["error"]);
    }

    [Fact]
    public async Task Userinfo_gives_what_the_scopes_name_and_an_ID_token_opens_no_route()
    {
        var tokens = await App.TokensAsync("openid email deal.read");

        var user = await Api.Holding(tokens).MustAsync("GET /auth/userinfo");

        Assert.Equal((UserId, TestAccounts.Email, null), (user["sub"], user["email"], user["name"]));
        Assert.Equal(Ended, await Api.As(tokens["id_token"]!).OutcomeAsync("GET /deals"));
        Assert.Equal(Ended, await Api.As("eyJ.not.ours").OutcomeAsync("GET /deals"));
    }

    [Fact]
    public async Task The_pages_keep_text_as_text_and_tell_the_client_of_a_no()
    {
        var page = await App.AuthorizeAsync("deal.read");
        var wrong = await OAuthApp.SubmitAsync(Api, Authorize, page, ("email", TestAccounts.Email), ("password", "wrong"));
        var denied = await App.AnswerAsync(Authorize, wrong, "deny");

        Assert.Contains("&lt;b&gt;Planner", page.Text);
        Assert.Contains("role=\"alert\"", wrong.Text);
        Assert.Equal(("access_denied", "\"<s>&"), (OAuthApp.Returned(denied, "error"), OAuthApp.Returned(denied, "state")));
        Assert.Equal("login_required", OAuthApp.Returned(await App.AuthorizeAsync("openid", ("prompt", "none")), "error"));
    }

    [Fact]
    public async Task Whatever_is_typed_as_an_address_gets_the_sign_in_page_again()
    {
        var page = await App.AuthorizeAsync("openid");

        foreach (var typed in new[] { "", "a\0b/#?", new string('a', 40_000) })
        {
            var reply = await OAuthApp.SubmitAsync(Api, "/auth/authorize", page, ("email", typed), ("password", "wrong"));
            Assert.Equal(400, reply.Status);
            Assert.Contains("<h1>Sign in</h1>", reply.Text);
        }
    }

    [Fact]
    public async Task Consent_holds_only_for_the_request_that_was_shown()
    {
        var page = await App.AuthorizeAsync("deal.read");
        var consent = await OAuthApp.SubmitAsync(
            Api, Authorize, page, ("email", TestAccounts.Email), ("password", TestAccounts.Password));
        var widened =
            consent with { Bytes = System.Text.Encoding.UTF8.GetBytes(consent.Text.Replace("deal.read", "deal.write")) };

        Assert.Equal(400, (await OAuthApp.SubmitAsync(Api, Authorize, widened, ("decision", "allow"))).Status);
        Assert.Equal(302, (await OAuthApp.SubmitAsync(Api, Authorize, consent, ("decision", "allow"))).Status);
        Assert.Equal(400, (await OAuthApp.SubmitAsync(Api, Authorize, consent, ("decision", "allow"))).Status);
    }

    [Fact]
    public async Task A_repeat_read_costs_one_storage_call_and_the_feed_shows_nothing_of_accounts()
    {
        foreach (var tokens in new[] { await Api.LogInAsync(), await App.TokensAsync("deal.read") })
        {
            var read = $"GET /deals/{await Admin.CreateAsync("/deals")}";
            await Api.Holding(tokens).MustAsync(read);
            Assert.Equal("storage-calls;desc=\"1\"", (await Api.Holding(tokens).MustAsync(read)).Headers["Server-Timing"]);
        }

        var start = await Admin.MustAsync("GET /sync");
        await App.TokensAsync(Offline);
        Assert.Equal(2, start.Json.GetProperty("changes").GetArrayLength());
        Assert.Equal("[]", (await Admin.MustAsync($"GET /sync?since={start["next"]}"))["changes"]);
    }
}
