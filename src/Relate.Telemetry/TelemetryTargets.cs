using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.Options;

namespace Relate.Telemetry;

/// <summary>Where telemetry is to go, by the settings that the Functions host and OpenTelemetry read as well.</summary>
/// <param name="InsightsConnection">The connection string of Application Insights.</param>
/// <param name="InsightsIdentity">The client id to sign in with; empty for the system's identity, null to use the key.</param>
/// <param name="UsesOtlp">True if a collector is named.</param>
internal sealed record TelemetryTargets(string? InsightsConnection, string? InsightsIdentity, bool UsesOtlp)
{
    private const string Switch = "Relate:Telemetry:Export";
    private const string OtlpEndpoint = "OTEL_EXPORTER_OTLP_ENDPOINT";

    public bool IsEmpty => InsightsConnection is null && !UsesOtlp;

    public static TelemetryTargets Read(IConfiguration settings)
    {
        string? Setting(string name) => string.IsNullOrWhiteSpace(settings[name]) ? null : settings[name];

        if (!bool.TryParse(Setting(Switch) ?? bool.TrueString, out var exports))
        {
            throw Fault($"{Switch} must be true or false.");
        }

        // The exporter would drop a bad address without a word, and send to its default.
        var collector = Setting(OtlpEndpoint);
        if (collector is not null
            && !(Uri.TryCreate(collector, UriKind.Absolute, out var uri) && uri.Scheme is "http" or "https"))
        {
            throw Fault($"{OtlpEndpoint} must be a URL such as http://localhost:4317.");
        }

        return exports
            ? new(
                Setting("APPLICATIONINSIGHTS_CONNECTION_STRING"),
                IdentityIn(Setting("APPLICATIONINSIGHTS_AUTHENTICATION_STRING")),
                collector is not null)
            : new(null, null, false);
    }

    /// <param name="authentication">Such as <c>ClientId=...;Authorization=AAD</c>.</param>
    private static string? IdentityIn(string? authentication)
    {
        var parts = (authentication ?? "").Split(';')
            .Select(part => part.Split('=', 2, StringSplitOptions.TrimEntries))
            .ToLookup(part => part[0], part => part[^1], StringComparer.OrdinalIgnoreCase);
        return parts["Authorization"].Contains("AAD", StringComparer.OrdinalIgnoreCase)
            ? parts["ClientId"].FirstOrDefault("")
            : null;
    }

    private static OptionsValidationException Fault(string message) =>
        new(Options.DefaultName, typeof(TelemetryTargets), [message]);
}
