using Microsoft.Extensions.DependencyInjection;

namespace Relate.Http.Tests.AdminConsole;

/// <summary>What holds whether or not the console has been built. The built one is tested in src/console/test.</summary>
public sealed class ConsolePageTests
{
    private const string Objects = """ "objects": {"invoice": {"attributes": {"total": "number"}}} """;

    [Theory]
    [InlineData("/v1/console")]
    [InlineData("/v1/console/")]
    [InlineData("/v1/console/default/records/invoice/a.js?filter=total:gt:1")]
    public async Task A_stranger_gets_the_page_under_a_strict_policy_and_learns_nothing_of_the_schema(string path)
    {
        await using var api = await TestApi.StartAsync($$"""{ {{Objects}}, "api": {"prefix": "/v1"} }""", new() { Open = false });

        var page = await api.MustAsync($"GET {path}");

        Assert.Contains("<title>Relate console</title>", page.Text);
        Assert.DoesNotContain("invoice", page.Text);
        Assert.StartsWith("default-src 'none'; script-src 'self'; style-src 'self';", page.Headers["Content-Security-Policy"]);
        Assert.Contains("connect-src 'self';", page.Headers["Content-Security-Policy"]);
    }

    [Fact]
    public async Task A_build_without_the_console_says_how_to_get_it()
    {
        var none = new ConsoleFiles(typeof(ConsolePageTests).Assembly);
        await using var api = await TestApi.StartAsync(
            $"{{ {Objects} }}", new() { Configure = builder => builder.Services.AddSingleton(none) });

        Assert.Contains("npm run build", (await api.MustAsync("GET /console")).Text);
        Assert.Equal("404 NOT_FOUND", await api.OutcomeAsync("GET /console/_assets/index.js"));
    }

    [Fact]
    public async Task The_schema_can_turn_it_off()
    {
        await using var api = await TestApi.StartAsync($$"""{ {{Objects}}, "api": {"routes": {"console": false} } }""");

        Assert.Equal("404 NOT_FOUND", await api.OutcomeAsync("GET /console"));
    }
}
