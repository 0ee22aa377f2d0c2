using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Relate.Engine;

namespace Relate.Migrations;

/// <summary>Stops an application from starting on a schema or format that does not fit its store.</summary>
internal sealed partial class EngineStartup(RelateEngine engine, ILogger<EngineStartup> logger) : IHostedService
{
    /// <summary>Flex Consumption gives an app 30 seconds to start. The first request waits for whatever is left.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(15);

    public async Task StartAsync(CancellationToken cancellationToken)
    {
        try
        {
            var (catalog, migrations) = await engine.Open(Caller.Trusted)
                .ReadAsync(work => ValueTask.FromResult((work.Catalog, work.Migrations)), cancellationToken)
                .AsTask().WaitAsync(Patience, cancellationToken).ConfigureAwait(false);
            if (migrations.Obstacle is { } obstacle)
            {
                LogMigrations(obstacle);
            }
            else if (!catalog.IsCurrent)
            {
                LogOlderSchema();
            }
            else if (catalog.Stored.Building.Any())
            {
                LogUnbuiltIndexes();
            }
        }
        catch (Exception error) when (error is StoreUnavailableException or TimeoutException)
        {
            LogUnchecked(error);
        }
    }

    public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    [LoggerMessage(LogLevel.Warning, "{Obstacle} Until then, requests for the objects concerned get 503.")]
    private partial void LogMigrations(string obstacle);

    [LoggerMessage(
        LogLevel.Warning,
        "The store has moved on from this schema, and the newer one's rules hold. To go back to this one, run `relate migrate`.")]
    private partial void LogOlderSchema();

    [LoggerMessage(LogLevel.Warning, "Some indexes are not built yet, so some requests are slow until they are.")]
    private partial void LogUnbuiltIndexes();

    [LoggerMessage(LogLevel.Warning, "The store did not answer in time. The first request will check the schema against it.")]
    private partial void LogUnchecked(Exception error);
}
