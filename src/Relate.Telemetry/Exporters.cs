using System.Runtime.CompilerServices;
using Azure.Identity;
using Azure.Monitor.OpenTelemetry.Exporter;
using Microsoft.Extensions.DependencyInjection;
using OpenTelemetry;
using OpenTelemetry.Resources;

namespace Relate.Telemetry;

/// <summary>Sets OpenTelemetry up. No method is inlined, so each library is loaded only if its target is configured.</summary>
internal static class Exporters
{
    /// <summary>The name of the engine's meter and activity source.</summary>
    private const string SourceName = "Relate";

    /// <remarks>The instrumentation of ASP.NET Core is left out: in a function app it would count each request twice.</remarks>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public static void Add(IServiceCollection services, TelemetryTargets targets)
    {
        // The detector comes last, so that OTEL_SERVICE_NAME wins.
        var telemetry = services.AddOpenTelemetry()
            .ConfigureResource(resource => resource
                .AddService("relate", serviceInstanceId: Environment.MachineName)
                .AddEnvironmentVariableDetector())
            .WithTracing(tracing => tracing.AddSource(SourceName))
            .WithMetrics(metrics => metrics.AddMeter(SourceName));
        if (targets.UsesOtlp)
        {
            AddOtlp(telemetry);
        }

        if (targets.InsightsConnection is not null)
        {
            AddInsights(telemetry, targets);
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void AddOtlp(OpenTelemetryBuilder telemetry) => telemetry.UseOtlpExporter();

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void AddInsights(OpenTelemetryBuilder telemetry, TelemetryTargets targets) =>
        telemetry.UseAzureMonitorExporter(insights =>
        {
            insights.ConnectionString = targets.InsightsConnection;
            insights.Credential = targets.InsightsIdentity switch
            {
                null => null,
                "" => new ManagedIdentityCredential(ManagedIdentityId.SystemAssigned),
                var clientId => new ManagedIdentityCredential(ManagedIdentityId.FromUserAssignedClientId(clientId)),
            };

            // Live metrics poll constantly, which is of no use to an app that scales to zero.
            insights.EnableLiveMetrics = false;
        });
}
