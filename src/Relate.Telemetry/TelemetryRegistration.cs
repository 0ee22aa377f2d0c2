using Microsoft.Extensions.Configuration;
using Relate.Telemetry;

namespace Relate;

/// <summary>Exports telemetry through OpenTelemetry.</summary>
public static class TelemetryRegistration
{
    /// <summary>
    /// Exports to Application Insights if <c>APPLICATIONINSIGHTS_CONNECTION_STRING</c> is set, and by OTLP if
    /// <c>OTEL_EXPORTER_OTLP_ENDPOINT</c> is. With neither, OpenTelemetry is not even loaded. An application that sets up
    /// OpenTelemetry itself needs only to add the source and the meter called <c>Relate</c>.
    /// </summary>
    public static RelateBuilder AddTelemetry(this RelateBuilder builder, IConfiguration configuration)
    {
        ArgumentNullException.ThrowIfNull(builder);
        ArgumentNullException.ThrowIfNull(configuration);
        if (TelemetryTargets.Read(configuration) is { IsEmpty: false } targets)
        {
            Exporters.Add(builder.Services, targets);
        }

        return builder;
    }
}
