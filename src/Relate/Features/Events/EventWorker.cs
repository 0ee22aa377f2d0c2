using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Options;
using Relate.Storage;

namespace Relate.Events;

/// <summary>Runs the relay in the background, and also the queue and the sweep where no trigger does.</summary>
internal sealed partial class EventWorker(
    PendingRelays pending,
    Relay relay,
    IEventQueue queue,
    StoredQueue stored,
    QueuePump pump,
    Sweeper sweeper,
    TimeProvider time,
    IOptions<EventOptions> options,
    ILogger<EventWorker> logger) : BackgroundService
{
    private static readonly TimeSpan SweepInterval = TimeSpan.FromSeconds(15);
    private static readonly TimeSpan PauseAfterFailure = TimeSpan.FromSeconds(2);

    public override Task StartAsync(CancellationToken cancellationToken)
    {
        pending.HasWorker = true;
        return base.StartAsync(cancellationToken);
    }

    protected override Task ExecuteAsync(CancellationToken stoppingToken)
    {
        var sweeps = !options.Value.HasOwnTimer;
        return Task.WhenAll(
            RepeatAsync(RelayAsync, TimeSpan.Zero, stoppingToken),
            RepeatAsync(queue == stored ? pump.ListenAsync : CoverForBrokerAsync, TimeSpan.Zero, stoppingToken),
            sweeps ? RepeatAsync(sweeper.RelayAsync, SweepInterval, stoppingToken) : Task.CompletedTask,
            sweeps ? RepeatAsync(sweeper.KeepHouseAsync, SweepInterval, stoppingToken) : Task.CompletedTask);
    }

    /// <summary>One step for each workspace, so that a long backlog in one does not hold up the others.</summary>
    private async Task RelayAsync(CancellationToken cancellationToken)
    {
        await pending.WaitAsync(cancellationToken).ConfigureAwait(false);
        await pending.RunRoundAsync(workspace => relay.StepAsync(workspace, cancellationToken)).ConfigureAwait(false);
    }

    /// <summary>Delivers what this instance put on the stored queue while the broker was down, ahead of the timer.</summary>
    private async Task CoverForBrokerAsync(CancellationToken cancellationToken)
    {
        await stored.WaitForSendAsync(cancellationToken).ConfigureAwait(false);
        await pump.DrainAsync(DateTimeOffset.MaxValue, cancellationToken).ConfigureAwait(false);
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
