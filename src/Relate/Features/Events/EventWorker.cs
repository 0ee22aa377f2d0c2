using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Options;
using Relate.Storage;

namespace Relate.Events;

/// <summary>Runs the relay in the background, and stands in for whichever of the two triggers the host lacks.</summary>
internal sealed partial class EventWorker(
    Outbox outbox,
    Relay relay,
    IEventQueue queue,
    QueuePump pump,
    Sweeper sweeper,
    TimeProvider time,
    IOptions<EventOptions> options,
    ILogger<EventWorker> logger) : BackgroundService
{
    private static readonly TimeSpan SweepInterval = TimeSpan.FromSeconds(15);
    private static readonly TimeSpan PauseAfterFailure = TimeSpan.FromSeconds(2);

    protected override Task ExecuteAsync(CancellationToken stoppingToken)
    {
        var sweeps = !options.Value.HasOwnTimer;
        return Task.WhenAll(
            RepeatAsync(RelayAsync, TimeSpan.Zero, stoppingToken),
            queue is StoredQueue ? RepeatAsync(pump.ListenAsync, TimeSpan.Zero, stoppingToken) : Task.CompletedTask,
            sweeps ? RepeatAsync(sweeper.RelayAsync, SweepInterval, stoppingToken) : Task.CompletedTask,
            sweeps ? RepeatAsync(sweeper.KeepHouseAsync, SweepInterval, stoppingToken) : Task.CompletedTask);
    }

    /// <summary>One step for each workspace, so that a long backlog in one does not hold up the others.</summary>
    private async Task RelayAsync(CancellationToken cancellationToken)
    {
        var workspaces = await outbox.TakeNotedAsync(cancellationToken).ConfigureAwait(false);
        await Task.WhenAll(workspaces.Select(async workspace =>
        {
            if (await relay.StepAsync(workspace, cancellationToken).ConfigureAwait(false))
            {
                outbox.Note(workspace);
            }
        })).ConfigureAwait(false);
    }

    private async Task RepeatAsync(Func<CancellationToken, Task> work, TimeSpan interval, CancellationToken stoppingToken)
    {
        for (var pause = interval; !stoppingToken.IsCancellationRequested;)
        {
            try
            {
                await Task.Delay(pause, time, stoppingToken).ConfigureAwait(false);
                await work(stoppingToken).ConfigureAwait(false);
                pause = interval;
            }
            catch (Exception error) when (!stoppingToken.IsCancellationRequested)
            {
                LogFailure(error);
                pause = interval + PauseAfterFailure;
            }
        }
    }

    [LoggerMessage(LogLevel.Warning, "Background work failed, and will be tried again.")]
    private partial void LogFailure(Exception error);
}
