using Relate.Engine;
using Relate.Http.Tests.Scim;
using Relate.Model;
using Relate.Users;
using Relate.Verification;

namespace Relate.Http.Tests.Accounts;

/// <summary>An email address belongs to one user, however they come to have it.</summary>
public sealed class AddressTests(LocalIssuer issuer) : AccountsTest, IClassFixture<LocalIssuer>
{
    private const string Ada = """{ "email": "ada@example.com" }""";
    private const string Taken = "409 DUPLICATE_RECORD email";

    [Fact]
    public async Task An_admin_cannot_give_a_second_user_an_address_in_any_letter_case()
    {
        var (ada, bo) = (await AddAsync(Ada), await AddAsync("""{ "email": "bø@example.com" }"""));

        Assert.Equal(Taken, await Admin.OutcomeAsync("POST /admin/users", """{ "email": "ADA@example.com" }"""));
        Assert.Equal(Taken, await Admin.OutcomeAsync("POST /admin/users", """{ "email": "BØ@example.com" }"""));
        Assert.Equal(Taken, await Admin.OutcomeAsync($"PATCH /admin/users/{bo}", Ada));
        await Admin.MustAsync($"PATCH /admin/users/{ada}", """{ "email": "Ada@example.com" }""");
        await Admin.MustAsync($"PATCH /admin/users/{ada}", """{ "email": null }""");
        await Admin.MustAsync($"PATCH /admin/users/{bo}", Ada);
    }

    [Theory]
    [InlineData(StoreKind.Embedded)]
    [InlineData(StoreKind.Tables)]
    public async Task Of_admins_and_directories_that_race_on_two_instances_one_gets_the_address(StoreKind kind)
    {
        await using var one = await TestApi.StartAsync(Schema, new() { Kind = kind });
        await using var two = await TestApi.StartAsync(Schema, new() { Store = one.Store });

        foreach (var email in Enumerable.Range(0, 5).Select(round => $"racer{round}@example.com"))
        {
            var replies = await Task.WhenAll(new[] { one, two }.SelectMany((api, index) => new[]
            {
                api.SendAsync("POST /admin/users", $$"""{ "email": "{{email}}" }"""),
                api.SendAsync("POST /admin/users", $$"""{ "email": "{{email.ToUpperInvariant()}}" }"""),
                api.SendAsync("POST /scim/v2/Users", $$"""{ "userName": "{{index}} {{email}}", "emails": ["{{email}}"] }"""),
            }));

            Assert.Equal([201, 409, 409, 409, 409, 409], replies.Select(reply => reply.Status).Order());
            Assert.Equal("1", (await two.MustAsync($"GET /admin/users?email={email}"))["total"]);
        }
    }

    [Fact]
    public async Task A_directory_is_refused_an_address_that_another_user_has()
    {
        await AddAsync(Ada);
        var scim = new ScimClient(Admin);
        var bo = await scim.AddUserAsync("bo");

        Assert.Equal("409 uniqueness", (await scim.SendAsync("POST /Users", "{'userName':'ADA@example.com'}")).Verdict());
        Assert.Equal(
            "409 uniqueness",
            (await scim.TryPatchAsync($"/Users/{bo}", "{'op':'add','path':'emails','value':'ada@example.com'}")).Verdict());
    }

    [Fact]
    public async Task Its_owner_takes_an_unverified_address_and_the_directory_can_still_lock_its_own_user_out()
    {
        var scim = new ScimClient(Admin);
        var provisioned = await scim.AddUserAsync(TestAccounts.Email);

        var owner = (await Api.SignUpAsync(Smtp))["user.id"];
        var locked = await scim.PatchAsync($"/Users/{provisioned}", "{'op':'replace','path':'active','value':false}");

        Assert.Equal("false", locked["active"]);
        Assert.Equal(owner, await HolderAsync());
        Assert.Contains("user.addressYielded", await Admin.WalkAsync($"/admin/audit?target={provisioned}", "action"));
    }

    [Fact]
    public async Task An_Entra_user_gets_an_address_unless_another_has_as_good_a_claim_and_is_never_joined_to_them()
    {
        var api = await StartWithEntraAsync();

        var claimant = await SignInAsync(isVerified: false);
        Assert.NotEqual(claimant, await SignInAsync(isVerified: false));
        Assert.Equal(claimant, await HolderAsync());

        var owner = await SignInAsync(isVerified: true);
        Assert.NotEqual(owner, await SignInAsync(isVerified: true));
        Assert.Equal(owner, await HolderAsync());

        Task<string> SignInAsync(bool isVerified) =>
            api.As(issuer.Token(Guid.NewGuid(), ("email", "Ada@example.com"), ("xms_edov", isVerified))).IdAsync();
    }

    [Fact]
    public async Task The_address_of_an_Entra_user_cannot_be_registered_even_by_a_link_from_before()
    {
        await Api.RegisterAsync();
        var early = await Smtp.NextAsync();
        var ada = await AddAsync($$"""{ "email": "ada@example.com", "entraObjectId": "{{Guid.NewGuid()}}" }""");

        await Api.RegisterAsync();

        Assert.Empty((await Smtp.NextAsync()).Token);
        Assert.Equal("400 VALIDATION_ERROR token", (await Api.VerifyEmailAsync(early.Token)).Outcome);
        Assert.Equal(ada, await HolderAsync());
    }

    [Fact]
    public async Task A_stored_pair_is_named_by_verify_and_no_link_works_for_it_until_an_admin_parts_it()
    {
        var first = (await Api.SignUpAsync(Smtp))["user.id"]!;
        var (reset, magic) = (await AskForAsync("forgot-password"), await AskForAsync("magic-link"));
        var second = await AddAsync("{}");
        await StoreUncheckedAsync(second, "ADA@example.com");

        var fault = Assert.Single(await FaultsAsync());
        Assert.All([first, second, TestAccounts.Email], named => Assert.Contains(named, fault));
        Assert.Null(await AskForAsync("forgot-password"));
        Assert.Null(await AskForAsync("magic-link"));
        Assert.Equal("400 VALIDATION_ERROR token", await ResetAsync(reset, "Another-one-77"));
        Assert.Equal(
            "400 VALIDATION_ERROR token",
            await Api.OutcomeAsync("POST /auth/magic-link/login", $$"""{ "token": "{{magic!.Token}}" }"""));

        Assert.Equal(first, (await Api.LogInAsync())["user.id"]);
        await Admin.MustAsync($"PATCH /admin/users/{second}", """{ "name": "Bo" }""");
        await Admin.MustAsync($"PATCH /admin/users/{second}", """{ "email": "bo@example.com" }""");
        Assert.Empty(await FaultsAsync());
        Assert.Equal("200", await ResetAsync(reset, "Another-one-77"));
    }

    private async Task<string> AddAsync(string user) => (await Admin.MustAsync("POST /admin/users", user))["user.id"]!;

    private async Task<string?> HolderAsync()
    {
        var page = await Admin.MustAsync($"GET /admin/users?email={TestAccounts.Email}");
        Assert.Equal("1", page["total"]);
        return page["users.0.id"];
    }

    private Task<TestApi> StartWithEntraAsync() =>
        StartAsync([.. issuer.Settings().Select(setting => (setting.Key["Relate:".Length..], setting.Value))]);

    private async Task<IReadOnlyList<string>> FaultsAsync() =>
        (await Verifier.VerifyAsync(Api.Engine.Open(Caller.Trusted), default)).Faults;

    /// <summary>Writes the rows that a version with no check on addresses would.</summary>
    private async Task StoreUncheckedAsync(string id, string email) => await Api.Engine.Open(Caller.Trusted).WriteAsync(
        async work =>
        {
            var draft = new RecordDraft(User.Schema, (await new UserStore(work).GetAsync(id)).Record);
            return await work.UncheckedRows.PutAsync(new UserProfile(null, email) { IsEmailVerified = true }.Onto(draft));
        },
        default);
}
