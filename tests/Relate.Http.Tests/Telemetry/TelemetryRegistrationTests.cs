using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Options;
using Relate.Telemetry;

namespace Relate.Http.Tests.Telemetry;

/// <summary>No provider is built here: the exporter of Application Insights would call Azure as soon as it was.</summary>
public sealed class TelemetryRegistrationTests
{
    private const string Insights = "APPLICATIONINSIGHTS_CONNECTION_STRING=InstrumentationKey=1";
    private const string Otlp = "OTEL_EXPORTER_OTLP_ENDPOINT=http://127.0.0.1:4317";

    [Theory]
    [InlineData(false, false)]
    [InlineData(false, false, "APPLICATIONINSIGHTS_CONNECTION_STRING=")]
    [InlineData(false, false, Insights, Otlp, "Relate:Telemetry:Export=false")]
    [InlineData(true, false, Otlp)]
    [InlineData(true, true, Insights)]
    public void Only_what_is_configured_is_set_up(bool hasOpenTelemetry, bool hasInsights, params string[] settings)
    {
        var services = new ServiceCollection().AddRelate().AddTelemetry(Settings(settings)).Services;

        var names = string.Join(' ', services.Select(service => service.ServiceType));
        Assert.Equal(hasOpenTelemetry, names.Contains("OpenTelemetry.Trace.TracerProvider", StringComparison.Ordinal));
        Assert.Equal(hasInsights, names.Contains("AzureMonitorExporterOptions", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("ClientId=abc;Authorization=AAD", "abc")]
    [InlineData("authorization=aad", "")]
    [InlineData("", null)]
    public void The_worker_signs_in_to_Application_Insights_as_the_host_does(string authentication, string? identity)
    {
        var targets = TelemetryTargets.Read(Settings(Insights, $"APPLICATIONINSIGHTS_AUTHENTICATION_STRING={authentication}"));

        Assert.Equal(identity, targets.InsightsIdentity);
    }

    [Theory]
    [InlineData("OTEL_EXPORTER_OTLP_ENDPOINT", "localhost:4317")]
    [InlineData("Relate:Telemetry:Export", "no")]
    public void A_bad_setting_is_named(string name, string value) => Assert.Contains(
        name, Assert.Throws<OptionsValidationException>(() => TelemetryTargets.Read(Settings($"{name}={value}"))).Message);

    private static IConfiguration Settings(params string[] settings) =>
        new ConfigurationBuilder().AddCommandLine(settings).Build();
}
