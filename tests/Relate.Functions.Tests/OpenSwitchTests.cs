using System.Net;
using Relate.Functions.Tests.StandIn;

namespace Relate.Functions.Tests;

public sealed class OpenSwitchTests(OpenApp app) : IClassFixture<OpenApp>
{
    [Theory]
    [InlineData("Production")]
    [InlineData(null)]
    public async Task Outside_Development_it_stops_the_start(string? environment)
    {
        var options = app.Options();
        options.Settings["AZURE_FUNCTIONS_ENVIRONMENT"] = environment;

        var failure = await Assert.ThrowsAsync<WorkerException>(() => FunctionsHost.StartAsync(options));

        Assert.Contains("Relate:Open works only in the Development environment", failure.Message);
    }

    [Fact]
    public async Task A_caller_on_another_machine_is_refused_though_the_host_proxies_over_loopback()
    {
        // The address only goes into a forwarding header.
        var options = app.Options() with { ClientAddress = IPAddress.Parse("192.0.2.1") };
        await using var host = await FunctionsHost.StartAsync(options);

        var reply = await host.Api.With("X-Forwarded-For", "127.0.0.1").SendAsync("GET /people");

        Assert.Equal(403, reply.Status);
        Assert.Contains("only callers on this machine", reply["error.message"]);
    }

    [Theory]
    [InlineData("Host", "other.example")]
    [InlineData("Origin", "https://other.example")]
    public async Task A_page_of_another_site_is_refused(string header, string value)
    {
        var reply = await app.Api.With(header, value).SendAsync("GET /people");

        Assert.Equal(403, reply.Status);
        Assert.Contains(value, reply["error.message"]);
    }

    [Fact]
    public async Task A_page_that_the_API_serves_itself_is_let_in()
    {
        var origin = app.Host.BaseAddress.GetLeftPart(UriPartial.Authority);

        Assert.Equal(200, (await app.Api.With("Origin", origin).SendAsync("GET /people")).Status);
    }
}
