namespace Relate.Http.Tests.Accounts;

public sealed class BanTests : OAuthTest
{
    [Fact]
    public async Task No_kind_of_token_from_before_a_ban_works_after_the_unban()
    {
        var logIn = await Api.LogInAsync();
        var (reset, magic) = (await AskForAsync("forgot-password"), await AskForAsync("magic-link"));
        var granted = await App.TokensAsync("deal.read offline_access");
        var since = (await Api.Holding(logIn).MustAsync("GET /sync"))["next"];

        await Admin.MustAsync($"POST /admin/users/{UserId}/ban");
        await Admin.MustAsync($"POST /admin/users/{UserId}/unban");

        var again = Api.Holding(await Api.LogInAsync());
        Assert.Equal("410 SYNC_EXPIRED", await again.OutcomeAsync($"GET /sync?since={since}"));
        Assert.Equal("200", await again.OutcomeAsync($"GET /sync?since={(await again.MustAsync("GET /sync"))["next"]}"));
        Assert.Equal("401 UNAUTHORIZED", await ReadWithAsync(logIn));
        Assert.Equal("401 UNAUTHORIZED", (await Api.RefreshAsync(logIn)).Outcome);
        Assert.Equal("401 UNAUTHORIZED", await ReadWithAsync(granted));
        Assert.Equal(
            "invalid_grant", (await App.GrantAsync("refresh_token", ("refresh_token", granted["refresh_token"])))["error"]);
        Assert.Equal("400 VALIDATION_ERROR token", await ResetAsync(reset, "Another-one-77"));
        Assert.Equal(
            "400 VALIDATION_ERROR token",
            await Api.OutcomeAsync("POST /auth/magic-link/login", $$"""{ "token": "{{magic!.Token}}" }"""));
    }
}
