using System.Runtime.CompilerServices;
using Microsoft.Azure.Functions.Worker.Builder;
using Microsoft.Azure.Functions.Worker.OpenTelemetry;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Relate.Telemetry;

namespace Relate.Functions;

/// <summary>The worker's half of telemetry. The host exports its own, as <c>telemetryMode</c> in host.json tells it to.</summary>
internal static class WorkerTelemetry
{
    public static void AddWorkerTelemetry(this FunctionsApplicationBuilder builder)
    {
        if (TelemetryTargets.Read(builder.Configuration) is { IsEmpty: false } targets)
        {
            Exporters.Add(builder.Services, targets);
            JoinTheHost(builder);
        }
    }

    /// <summary>
    /// Puts each invocation in the host's trace, and tells the host not to export the worker's logs a second time.
    /// </summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void JoinTheHost(FunctionsApplicationBuilder builder)
    {
        builder.Services.AddOpenTelemetry().UseFunctionsWorkerDefaults();

        // The levels in host.json do not reach the worker, whose web server would log several lines for each request.
        builder.Logging.AddFilter("Microsoft", LogLevel.Warning).AddConfiguration(builder.Configuration.GetSection("Logging"));
    }
}
