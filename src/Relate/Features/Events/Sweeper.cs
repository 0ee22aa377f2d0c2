using Microsoft.Extensions.Logging;
using Relate.Housekeeping;
using Relate.Storage;

namespace Relate.Events;

/// <summary>The timer's job. With nothing to do it makes three reads, however many workspaces there are.</summary>
internal sealed partial class Sweeper(
    ITableStore store,
    Relay relay,
    TargetHealth health,
    QueuePump pump,
    Housekeeper housekeeper,
    TimeProvider time,
    ILogger<Sweeper> logger)
{
    /// <summary>The time for taking new work, which ends before the next run is due.</summary>
    private static readonly TimeSpan Shift = TimeSpan.FromSeconds(20);

    private static readonly ParallelOptions Width = new() { MaxDegreeOfParallelism = 8 };

    private readonly WorkspaceMarks watches = WorkspaceMarks.Watches(store);

    /// <summary>The whole job, for a host that can rely on nothing running between its calls.</summary>
    public Task RunAsync(CancellationToken cancellationToken) =>
        Task.WhenAll(DeliverAsync(cancellationToken), KeepHouseAsync(cancellationToken));

    public Task KeepHouseAsync(CancellationToken cancellationToken) => housekeeper.RunAsync(Shift, cancellationToken);

    /// <summary>
    /// In each workspace that <see cref="Outbox"/> has marked, queues the events that their writers did not, because they died
    /// or were command-line tools. It also releases the events held for a webhook whose wait is over.
    /// </summary>
    public async Task RelayAsync(CancellationToken cancellationToken)
    {
        var now = time.GetUtcNow();
        var marks = await watches.ListAsync(cancellationToken).ConfigureAwait(false);
        await Parallel.ForEachAsync(marks, Width, async (watch, _) =>
        {
            try
            {
                await relay.CatchUpAsync(watch.Value.Workspace, cancellationToken).ConfigureAwait(false);
                var holdsMore = await health.ReleaseDueAsync(watch.Value.Workspace, cancellationToken).ConfigureAwait(false);
                if (watch.Value.At <= now && !holdsMore)
                {
                    await watches.ClearAsync(watch).ConfigureAwait(false);
                }
            }
            catch (Exception error) when (!cancellationToken.IsCancellationRequested)
            {
                LogFailure(error, watch.Value.Workspace);
            }
        }).ConfigureAwait(false);
    }

    private async Task DeliverAsync(CancellationToken cancellationToken)
    {
        await RelayAsync(cancellationToken).ConfigureAwait(false);
        await pump.DrainAsync(time.GetUtcNow() + Shift, cancellationToken).ConfigureAwait(false);
    }

    [LoggerMessage(LogLevel.Warning, "The events of workspace {Workspace} could not be relayed. The next sweep tries again.")]
    private partial void LogFailure(Exception error, string workspace);
}
