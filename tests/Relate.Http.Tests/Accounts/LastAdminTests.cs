namespace Relate.Http.Tests.Accounts;

/// <summary>The last admin key may go only if some admin has a way to sign in.</summary>
public sealed class LastAdminTests(LocalIssuer issuer) : OAuthTest, IClassFixture<LocalIssuer>
{
    private const string Refused = "409 LAST_ADMIN";

    [Theory]
    [InlineData(""" "name": "No way in" """)]
    [InlineData(""" "kind": "application", "email": "app@example.com" """)]
    [InlineData(""" "email": "grace@example.com", "entraObjectId": "0b8d7a52-6f0e-4c57-9d1e-3a2f5c4b6e71" """)]
    public async Task A_user_with_no_way_to_sign_in_does_not_count(string members)
    {
        await Admin.MustAsync("POST /admin/users", $$"""{ {{members}}, "roles": ["admin"] }""");

        Assert.Equal(Refused, await RevokeOwnKeyAsync(Admin));
    }

    [Fact]
    public async Task An_address_counts_only_where_accounts_are_on_and_the_last_admin_must_keep_it()
    {
        await Admin.MustAsync("POST /admin/users", """{ "roles": ["admin", "member"] }""");
        await Admin.MustAsync($"POST /admin/users/{UserId}/roles", """{ "role": "admin" }""");
        var key = (await Admin.MustAsync("POST /admin/keys", """{ "roles": ["admin"] }"""))["key"]!;
        var withoutMail = await StartAsync(("Accounts:Mail:Host", null));
        await RevokeOwnKeyAsync(Admin);

        Assert.Equal(Refused, await RevokeOwnKeyAsync(withoutMail.As(key)));
        Assert.Equal("200", await RevokeOwnKeyAsync(Api.As(key)));
        var ada = Api.Holding(await Api.LogInAsync());
        Assert.Equal(Refused, await ada.OutcomeAsync($"PATCH /admin/users/{UserId}", """{ "email": null }"""));
    }

    [Fact]
    public async Task An_Entra_identity_counts_where_Entra_is_on()
    {
        var api = await StartAsync([.. issuer.Settings().Select(setting => (setting.Key["Relate:".Length..], setting.Value))]);
        var objectId = Guid.NewGuid();
        await Admin.MustAsync("POST /admin/users", $$"""{ "entraObjectId": "{{objectId}}", "roles": ["admin"] }""");

        Assert.Equal("200", await api.As(issuer.Token(objectId)).OutcomeAsync($"DELETE /admin/keys/{await Admin.IdAsync()}"));
    }

    [Fact]
    public async Task A_client_that_is_the_last_admin_is_neither_narrowed_nor_deleted()
    {
        var path = $"/admin/clients/{App.Id}";
        await Admin.MustAsync("POST /admin/users", """{ "roles": ["admin"] }""");
        await Admin.MustAsync($"PATCH {path}", """{ "roles": ["admin"] }""");
        var client = Api.Holding(await App.GrantAsync("client_credentials"));

        Assert.Equal("200", await RevokeOwnKeyAsync(Admin));
        Assert.Equal(Refused, await client.OutcomeAsync($"PATCH {path}", """{ "scopes": ["deal.read"] }"""));
        Assert.Equal(Refused, await client.OutcomeAsync($"DELETE {path}"));
    }

    private static async Task<string> RevokeOwnKeyAsync(ApiClient key) =>
        await key.OutcomeAsync($"DELETE /admin/keys/{await key.IdAsync()}");
}
