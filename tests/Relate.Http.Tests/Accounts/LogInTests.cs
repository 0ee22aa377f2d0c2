using Microsoft.Extensions.DependencyInjection;
using Relate.Accounts;
using Relate.Engine;
using Relate.Housekeeping;
using Relate.Model;

namespace Relate.Http.Tests.Accounts;

public sealed class LogInTests : AccountsTest
{
    private const string Ended = "401 UNAUTHORIZED";
    private const string DeadLink = "400 VALIDATION_ERROR token";
    private const string NewPassword = "Difference-1822";

    [Fact]
    public async Task A_reused_refresh_token_is_refused_and_ends_that_sign_in_alone()
    {
        var first = await Api.SignUpAsync(Smtp);
        var elsewhere = await Api.LogInAsync();
        var third = await Api.RefreshAsync(await Api.RefreshAsync(first));
        Assert.Equal("200", await ReadWithAsync(third));

        Assert.Equal(Ended, (await Api.RefreshAsync(first)).Outcome);

        Assert.Equal(Ended, await ReadWithAsync(third));
        Assert.Equal(Ended, (await Api.RefreshAsync(third)).Outcome);
        Assert.Equal("200", await ReadWithAsync(elsewhere));
    }

    [Fact]
    public async Task Tokens_and_links_expire_and_housekeeping_deletes_them()
    {
        var logIn = await Api.SignUpAsync(Smtp);
        var reset = await AskForAsync("forgot-password");

        Skip(TimeSpan.FromMinutes(61));
        Assert.Equal(Ended, await ReadWithAsync(logIn));
        Assert.Equal(DeadLink, await ResetAsync(reset, NewPassword));
        var renewed = await Api.RefreshAsync(logIn);
        Assert.Equal("200", await ReadWithAsync(renewed));

        Skip(TimeSpan.FromDays(8));
        Assert.Equal(Ended, (await Api.RefreshAsync(renewed)).Outcome);
        await Api.Services.GetRequiredService<Housekeeper>().VisitAsync("default", default);
        foreach (var schema in new[] { SignIn.Schema, Link.Schema })
        {
            var session = Api.Engine.Open(Caller.Trusted);
            Assert.Empty(await session.ReadAsync(work => work.UncheckedRows.MatchAsync(schema, Filter.All).ToListAsync(), default));
        }
    }

    [Theory]
    [InlineData("POST /auth/logout", null, Ended)]
    [InlineData("PUT /auth/profile/password", """{ "currentPassword": "Analytical-1843", "newPassword": "Another-1" }""", Ended)]
    [InlineData("POST /admin/users/ID/ban", null, "403 FORBIDDEN")]
    [InlineData("DELETE /admin/users/ID", null, Ended)]
    public async Task What_ends_a_sign_in_ends_it_at_once_on_another_instance(string request, string? body, string outcome)
    {
        var other = await StartAsync();
        var logIn = await Api.SignUpAsync(Smtp);
        Assert.Equal("200", await ReadWithAsync(logIn, other));

        await (request.Contains("admin") ? Admin : Api.Holding(logIn)).MustAsync(request.Replace("ID", logIn["user.id"]), body);

        Assert.Equal(outcome, await ReadWithAsync(logIn, other));
        Assert.Equal(Ended, (await other.RefreshAsync(logIn)).Outcome);
    }

    [Fact]
    public async Task A_reset_link_works_once_and_ends_the_sign_ins_and_the_other_links()
    {
        var logIn = await Api.SignUpAsync(Smtp);
        var (earlier, link) = (await AskForAsync("forgot-password"), await AskForAsync("forgot-password"));

        Assert.Equal("400 VALIDATION_ERROR password", await ResetAsync(link, "weak"));
        var outcomes = await Task.WhenAll(ResetAsync(link, NewPassword), ResetAsync(link, NewPassword));

        Assert.Equal(["200", DeadLink], outcomes.Order());
        Assert.Equal(DeadLink, await ResetAsync(earlier, TestAccounts.Password));
        Assert.Equal(Ended, await ReadWithAsync(logIn));
        Assert.Equal(Ended, (await Api.LogInAsync()).Outcome);
        Assert.Equal("200", await ReadWithAsync(await Api.LogInAsync(password: NewPassword)));
    }

    [Fact]
    public async Task Opening_a_mailed_link_changes_nothing_until_its_form_is_sent()
    {
        await Api.SignUpAsync(Smtp);
        var path = (await AskForAsync("forgot-password"))!.Link[$"{Origin}/api".Length..];

        var page = await Api.MustAsync($"GET {path}&utm_source=scanner");
        var again = await OAuthApp.SubmitAsync(Api, AccountPages.ResetPasswordPath, page, ("password", "weak"));
        var done = await OAuthApp.SubmitAsync(Api, AccountPages.ResetPasswordPath, again, ("password", NewPassword));

        Assert.Contains("at least 8 characters", again.Text);
        Assert.Contains("Password changed", done.Text);
        Assert.Equal(200, (await Api.LogInAsync(password: NewPassword)).Status);
    }

    [Fact]
    public async Task A_magic_link_signs_in_once_and_does_nothing_else()
    {
        await Api.SignUpAsync(Smtp);
        var mail = await AskForAsync("magic-link");
        var body = $$"""{ "token": "{{mail!.Token}}" }""";

        Assert.Equal(DeadLink, await ResetAsync(mail, NewPassword));
        Assert.Equal("200", await ReadWithAsync(await Api.MustAsync("POST /auth/magic-link/login", body)));
        Assert.Equal(DeadLink, await Api.OutcomeAsync("POST /auth/magic-link/login", body));
    }

    [Fact]
    public async Task Guesses_are_limited_across_instances_whether_or_not_the_address_has_an_account()
    {
        await Api.SignUpAsync(Smtp);
        ApiClient[] both = [Api, await StartAsync()];

        foreach (var email in new[] { TestAccounts.Email, "nobody@example.com" })
        {
            var replies = await Task.WhenAll(Enumerable.Range(0, 8).Select(turn => both[turn % 2].LogInAsync(email, "wrong")));
            Assert.Equal([401, 401, 401, 401, 401, 429, 429, 429], replies.Select(reply => reply.Status).Order());
        }

        Assert.Contains("Retry-After", (await Api.LogInAsync()).Headers);
        Skip(TimeSpan.FromMinutes(16));
        Assert.Equal(200, (await Api.LogInAsync()).Status);
    }

    [Fact]
    public async Task A_profile_takes_a_name_and_no_role_and_a_new_password_needs_the_old()
    {
        var ada = Api.Holding(await Api.SignUpAsync(Smtp));

        Assert.Equal("Ada L.", (await ada.MustAsync("PATCH /auth/profile", """{ "name": "Ada L." }"""))["name"]);
        Assert.Equal("400 VALIDATION_ERROR roles", await ada.OutcomeAsync("PATCH /auth/profile", """{ "roles": ["admin"] }"""));
        Assert.Equal(
            "400 VALIDATION_ERROR currentPassword",
            await ada.OutcomeAsync("PUT /auth/profile/password", """{ "currentPassword": "x", "newPassword": "Another-1" }"""));
        Assert.Equal("403 FORBIDDEN", await Admin.OutcomeAsync("GET /auth/profile"));
        Assert.Equal(Ended, await Api.OutcomeAsync("GET /auth/profile"));
    }
}
