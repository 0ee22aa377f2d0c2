namespace Relate.Functions.Tests;

public sealed class ClosedAppTests(ClosedApp app) : IClassFixture<ClosedApp>
{
    [Theory]
    [InlineData("GET /people")]
    [InlineData("POST /people")]
    [InlineData("DELETE /people/ada")]
    [InlineData("GET /relationships")]
    [InlineData("POST /activities")]
    [InlineData("GET /lists")]
    [InlineData("GET /schema")]
    [InlineData("POST /migrate")]
    [InlineData("GET /unicorns")]
    public async Task Nobody_gets_in_without_the_open_switch(string request)
    {
        var reply = await app.Api.SendAsync(request);

        Assert.Equal("401 UNAUTHORIZED", reply.Outcome);
        Assert.StartsWith("Bearer", reply.Headers["WWW-Authenticate"]);
    }

    [Fact]
    public async Task Health_needs_no_credential() => Assert.Equal("ok", (await app.Api.MustAsync("GET /health"))["status"]);
}
