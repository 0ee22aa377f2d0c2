namespace Relate.Functions.Tests;

public sealed class ConsoleInWorkerTests(ClosedApp app) : IClassFixture<ClosedApp>
{
    [Theory]
    [InlineData("/console")]
    [InlineData("/console/default/objects/deal?sort=-value")]
    public async Task A_stranger_gets_the_consoles_page_under_its_own_policy(string path)
    {
        var page = await app.Api.MustAsync($"GET {path}");

        Assert.Contains("<title>Relate console</title>", page.Text);
        Assert.Contains("script-src 'self';", page.Headers["Content-Security-Policy"]);
    }
}
