namespace Relate.Functions.Tests;

public sealed class ScimFunctionTests(OpenApp app) : IClassFixture<OpenApp>
{
    [Fact]
    public async Task The_worker_provisions_a_user_and_refuses_in_SCIMs_form()
    {
        var made = await app.Api.MustAsync("POST /scim/v2/Users", """{"userName": "ada@example.com"}""");
        var found = await app.Api.MustAsync("POST /scim/v2/.search", """{"filter": "userName sw \"ADA\""}""");
        var twin = await app.Api.SendAsync("POST /scim/v2/Users", """{"userName": "Ada@example.com"}""");

        Assert.Equal(made["id"], found["Resources.0.id"]);
        Assert.Equal((409, "uniqueness"), (twin.Status, twin["scimType"]));
    }
}
