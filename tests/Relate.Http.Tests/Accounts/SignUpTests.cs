namespace Relate.Http.Tests.Accounts;

public sealed class SignUpTests : AccountsTest
{
    [Fact]
    public async Task A_user_logs_in_only_after_confirming_their_address_and_gets_the_default_role()
    {
        Assert.Equal("202", (await Api.RegisterAsync()).Outcome);
        var mail = await Smtp.NextAsync();
        Assert.Equal("401 UNAUTHORIZED", (await Api.LogInAsync()).Outcome);

        Assert.Equal("200", (await Api.VerifyEmailAsync(mail.Token)).Outcome);
        var logIn = await Api.LogInAsync("ADA@example.com");

        Assert.Equal(TestAccounts.Email, mail.Recipient);
        Assert.Equal($"{Origin}/api/auth/pages/verify-email?token={mail.Token}", mail.Link);
        Assert.Equal("200", await ReadWithAsync(logIn));
        Assert.Equal("403 FORBIDDEN", await Api.Holding(logIn).OutcomeAsync("GET /salaries"));
        Assert.Equal("400 VALIDATION_ERROR token", (await Api.VerifyEmailAsync(mail.Token)).Outcome);
    }

    [Fact]
    public async Task Of_two_registrations_in_different_letter_case_only_the_confirmed_one_counts()
    {
        await Api.RegisterAsync("ADA@example.com", "Someone-else-1");
        var other = await Smtp.NextAsync();
        await Api.SignUpAsync(Smtp);

        Assert.Equal("400 VALIDATION_ERROR token", (await Api.VerifyEmailAsync(other.Token)).Outcome);
        Assert.Equal(401, (await Api.LogInAsync(password: "Someone-else-1")).Status);
        Assert.Equal("1", (await Admin.MustAsync("GET /admin/users"))["total"]);
    }

    [Fact]
    public async Task No_reply_tells_whether_an_address_has_an_account()
    {
        await Api.SignUpAsync(Smtp);

        var (taken, notice) = (await Api.RegisterAsync(), await Smtp.NextAsync());
        var (free, _) = (await Api.RegisterAsync("grace@example.com"), await Smtp.NextAsync());
        var (wrong, unknown) = (await Api.LogInAsync(password: "wrong"), await Api.LogInAsync("nobody@example.com"));

        Assert.Equal((free.Status, free.Text), (taken.Status, taken.Text));
        Assert.Empty(notice.Token);
        Assert.Equal((unknown.Outcome, unknown["error.message"]), (wrong.Outcome, wrong["error.message"]));
        Assert.Null(await AskForAsync("forgot-password", "nobody@example.com"));
        Assert.Null(await AskForAsync("magic-link", "nobody@example.com"));
    }

    [Fact]
    public async Task Password_rules_are_settings_and_each_broken_one_is_named()
    {
        var lenient = await StartAsync(
            ("Accounts:Passwords:RequireUppercase", "false"), ("Accounts:Passwords:RequireSymbol", "false"));

        var refused = await Api.RegisterAsync(password: "lowercase1");

        Assert.Equal("400 VALIDATION_ERROR password", refused.Outcome);
        Assert.Equal(2, refused.Json.GetProperty("error").GetProperty("issues").GetArrayLength());
        Assert.Equal("202", (await lenient.RegisterAsync(password: "lowercase1")).Outcome);
    }

    [Fact]
    public async Task A_user_whom_an_admin_added_sets_a_password_but_one_with_an_outside_identity_cannot()
    {
        await Admin.MustAsync("POST /admin/users", """{ "email": "ada@example.com" }""");
        await Admin.MustAsync(
            "POST /admin/users", $$"""{ "email": "grace@example.com", "entraObjectId": "{{Guid.NewGuid()}}" }""");

        Assert.Equal("200", await ResetAsync(await AskForAsync("forgot-password"), TestAccounts.Password));

        Assert.Equal(200, (await Api.LogInAsync()).Status);
        Assert.Null(await AskForAsync("forgot-password", "grace@example.com"));
        Assert.Null(await AskForAsync("magic-link", "grace@example.com"));
    }

    [Fact]
    public async Task An_account_is_not_joined_to_a_user_who_only_claims_its_address()
    {
        var claimant = await Api.Engine.Open(Relate.Engine.Caller.Trusted).WriteAsync(
            work => new Relate.Users.UserStore(work).CreateAsync(new("Not Ada", TestAccounts.Email), ["admin"]), default);

        var logIn = await Api.SignUpAsync(Smtp);

        Assert.NotEqual(claimant.Id, logIn["user.id"]);
        Assert.Equal("member", logIn["user.roles.0"]);
    }

    [Fact]
    public async Task A_banned_user_of_a_directory_cannot_return_by_signing_up()
    {
        await Admin.MustAsync("POST /scim/v2/Users", """{ "userName": "ADA@example.com", "active": false }""");

        Assert.Equal("202", (await Api.RegisterAsync()).Outcome);

        Assert.Equal("403 FORBIDDEN", (await Api.VerifyEmailAsync((await Smtp.NextAsync()).Token)).Outcome);
        Assert.Equal("401 UNAUTHORIZED", (await Api.LogInAsync()).Outcome);
    }

    [Fact]
    public async Task An_address_that_only_compares_equal_to_a_plain_one_cannot_be_registered()
    {
        Assert.Equal("400 VALIDATION_ERROR email", (await Api.RegisterAsync("\u212Aim@example.com")).Outcome);
        Assert.Equal("202", (await Api.RegisterAsync("zo\u00EB@example.com")).Outcome);
    }

    [Fact]
    public async Task Other_workspaces_take_no_sign_ups_and_none_of_the_default_ones_tokens()
    {
        await Admin.MustAsync("POST /admin/workspaces", """{ "name": "acme" }""");

        Assert.Equal("403 FORBIDDEN", (await Api.In("acme").RegisterAsync()).Outcome);
        Assert.Equal("401 UNAUTHORIZED", await ReadWithAsync(await Api.SignUpAsync(Smtp), Api.In("acme")));
    }

    [Fact]
    public async Task Mail_is_sent_with_the_login_and_never_in_the_clear_when_TLS_is_asked_for()
    {
        await Api.SignUpAsync(Smtp);
        var withLogin = await StartAsync(("Accounts:Mail:UserName", "relate"), ("Accounts:Mail:Password", "s3cret"));
        var withTls = await StartAsync(("Accounts:Mail:Security", null));

        Assert.Equal("relate s3cret", (await AskForAsync("magic-link", api: withLogin))!.Login);
        Assert.Null(await AskForAsync("magic-link", api: withTls));
    }

    [Fact]
    public async Task Under_the_open_switch_mail_goes_to_a_folder_and_a_token_still_says_whose_profile()
    {
        var open = await StartAsync(
            ("Open", "true"), ("Accounts:Url", null), ("Accounts:Mail:Host", null), ("Accounts:Mail:Folder", Folder.Path));

        await open.RegisterAsync();
        var mail = new ReceivedMail("", null, await File.ReadAllTextAsync(Directory.GetFiles(Folder.Path, "*.eml").Single()));
        await open.VerifyEmailAsync(mail.Token);

        Assert.StartsWith($"{open.Root}/auth/pages/", mail.Link);
        Assert.Equal("Ada", (await open.Holding(await open.LogInAsync()).MustAsync("GET /auth/profile"))["name"]);
    }

    [Fact]
    public async Task Accounts_and_OAuth_are_off_until_they_are_set_up()
    {
        var off = await StartAsync(("Accounts:Mail:Host", null));
        var admin = await off.WithKeyAsync("admin");

        Assert.Equal("404 NOT_FOUND", (await admin.RegisterAsync()).Outcome);
        Assert.Equal("404 NOT_FOUND", await admin.OutcomeAsync("GET /auth/.well-known/openid-configuration"));
        Assert.Null((await off.MustAsync("GET /auth/methods"))["methods.password"]);
    }
}
