using Microsoft.Extensions.DependencyInjection;
using Relate.Engine;
using Relate.Storage;

[assembly: Relate.Register(typeof(Relate.Http.HealthRoutes), Order = 270)]

namespace Relate.Http;

/// <summary>
/// The two health checks. <c>/health</c> never touches the store, so that an outage there restarts no instance.
/// <c>/health/ready</c> tells whether the store can be read and written.
/// </summary>
internal sealed class HealthRoutes : IRouteGroup
{
    /// <summary>A health probe would time out before the store's retries end, so the check answers 503 after this long.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(5);

    private static readonly JsonReply Healthy = Reply.Object(writer => writer.WriteString("status", "ok"));

    private static readonly RouteInfo Live = new("meta", "health", "Tell whether the app is running")
    {
        IsPublic = true,
        Reply = Shape.Object(("status", Shape.Text)),
    };

    public void Map(ApiRoutes routes)
    {
        routes.Get("/health", Live, _ => new(Healthy));
        routes.Get(
            "/health/ready",
            Live with { Name = "ready", Summary = "Tell whether the store works and fits the schema, or else give 503" },
            CheckAsync);
    }

    /// <summary>Costs one read of the default workspace's head, which probes that arrive together share.</summary>
    private static async ValueTask<Reply> CheckAsync(ApiCall call)
    {
        try
        {
            await ProbeAsync(call).WaitAsync(Patience, call.Engine.Time, call.Aborted);
            return Healthy;
        }
        catch (TimeoutException)
        {
            throw new StoreUnavailableException($"The store did not answer within {Patience.TotalSeconds} seconds.");
        }
    }

    private static async Task ProbeAsync(ApiCall call)
    {
        var table = call.Http.RequestServices.GetRequiredService<ITableStore>();
        await call.Engine.Open(Caller.Trusted).RequireAsync(_ => { }, call.Aborted);
        await table.RequireWritableAsync();
    }
}
