using Relate.Functions.Tests.StandIn;

namespace Relate.Functions.Tests;

/// <summary>On Azure every request reaches the host from one address, and the host overwrites <c>X-Forwarded-For</c>.</summary>
public sealed class CallerAddressTests(ClosedApp app) : IClassFixture<ClosedApp>
{
    private const string Refused = "429 TOO_MANY_REQUESTS";

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task Each_anonymous_caller_has_a_rate_limit_of_its_own(bool clientIpIsTheCaller)
    {
        await using var host = await StartAsync(new(clientIpIsTheCaller), ("Relate__RateLimit__PerAddress", "1"));
        var first = From(host, "192.0.2.1");

        Assert.Equal("200", await first.OutcomeAsync("GET /health"));
        Assert.Equal(Refused, await first.OutcomeAsync("GET /health"));
        Assert.Equal(Refused, await first.With("X-Forwarded-For", "192.0.2.9").OutcomeAsync("GET /health"));
        Assert.Equal(Refused, await first.With("CLIENT-IP", "192.0.2.9").OutcomeAsync("GET /health"));
        Assert.Equal("200", await From(host, "192.0.2.2").OutcomeAsync("GET /health"));
        Assert.Equal("200", await From(host, "2001:db8::1").OutcomeAsync("GET /health"));
        await Eventually.TrueAsync(() => $"{host.Log}".Contains("429 to a stranger at 192.0.2.1 ", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData(true, "198.51.100.1", "198.51.100.2")]
    [InlineData(false, "198.51.100.3", "198.51.100.4")]
    public async Task Wrong_passwords_from_one_caller_do_not_shut_out_another(bool clientIpIsTheCaller, string one, string other)
    {
        using var mail = new TempFolder();
        await using var host = await StartAsync(
            new(clientIpIsTheCaller),
            ("Relate__Accounts__Url", "https://relate.example"),
            ("Relate__Accounts__Mail__Folder", mail.Path),
            ("Relate__Accounts__Attempts__PerAddress", "1"));

        Assert.Equal(401, (await From(host, one).LogInAsync("a@example.com")).Status);
        Assert.Equal(429, (await From(host, one).LogInAsync("b@example.com")).Status);
        Assert.Equal(401, (await From(host, other).LogInAsync("b@example.com")).Status);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task A_property_or_parameter_named_Headers_brings_no_address_of_its_own(bool clientIpIsTheCaller)
    {
        await using var host = await StartAsync(new(clientIpIsTheCaller), ("Relate__RateLimit__PerAddress", "1"));
        var caller = From(host, "192.0.2.1");

        Assert.Equal(401, (await caller.SendAsync("POST /deals", """{"Headers":{"X-Forwarded-For":"192.0.2.7"}}""")).Status);
        Assert.Equal(429, (await caller.SendAsync("POST /deals", """{"Headers":{"X-Forwarded-For":"192.0.2.8"}}""")).Status);
        Assert.Equal(429, (await caller.SendAsync("""GET /deals?Headers={"X-Forwarded-For":"192.0.2.9"}""")).Status);
        Assert.Equal(429, (await caller.SendAsync("GET /deals?Headers=text")).Status);
    }

    [Fact]
    public async Task Away_from_Azure_a_caller_cannot_name_its_own_address()
    {
        await using var host = await StartAsync(frontEnd: null, ("Relate__RateLimit__PerAddress", "1"));

        Assert.Equal("200", await host.Api.With("CLIENT-IP", "192.0.2.1").OutcomeAsync("GET /health"));
        Assert.Equal(Refused, await host.Api.With("CLIENT-IP", "192.0.2.2").OutcomeAsync("GET /health"));
    }

    private static ApiClient From(FunctionsHost host, string address) => host.Api.With(AzureFrontEnd.CallerHeader, address);

    private Task<FunctionsHost> StartAsync(AzureFrontEnd? frontEnd, params (string Name, string Value)[] settings)
    {
        var options = app.Options() with { FrontEnd = frontEnd };
        options.Settings["Relate__RateLimit__Window"] = "01:00:00";
        Array.ForEach(settings, setting => options.Settings[setting.Name] = setting.Value);
        return FunctionsHost.StartAsync(options);
    }
}
