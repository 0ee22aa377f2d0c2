using Microsoft.Extensions.Logging;
using Relate.Access;
using Relate.Engine;
using Relate.Storage;

namespace Relate.Events;

/// <summary>
/// Handles a message: one pass over its commit's deliveries, which runs those that are due. If any is left waiting, it
/// schedules the next pass before it returns, so the message can be completed whatever the handlers did.
/// </summary>
internal sealed partial class Dispatcher(
    RelateEngine engine, Subscriptions subscriptions, DeliveryRunner runner, EventSender sender, ILogger<Dispatcher> logger)
{
    private const int DeliveriesAtOnce = 8;

    /// <summary>After this, a pass over a large commit starts no more deliveries, and leaves them to the next.</summary>
    private static readonly TimeSpan PassTime = TimeSpan.FromSeconds(10);

    /// <exception cref="StoreUnavailableException">The message must be delivered again.</exception>
    public async Task HandleAsync(string body, CancellationToken cancellationToken)
    {
        if (EventMessage.Parse(body) is not { } message)
        {
            await SetAsideAsync(body, "The message is not a JSON object with a workspace and a sequence.").ConfigureAwait(false);
        }
        else if (await FindAsync(message, cancellationToken).ConfigureAwait(false) is { } entry)
        {
            await PassAsync(message, entry, cancellationToken).ConfigureAwait(false);
        }
        else if (!await IsRemovedAsync(message.Workspace, cancellationToken).ConfigureAwait(false))
        {
            await SetAsideAsync(body, "The message names a commit that is not in the log of any workspace.")
                .ConfigureAwait(false);
        }
    }

    /// <summary>Reads around the engine, which would remember the name of a workspace that does not exist.</summary>
    private async ValueTask<LogEntry?> FindAsync(EventMessage message, CancellationToken cancellationToken) =>
        await new CommitLog(new Partition(engine.Store, message.Workspace))
            .ReadAsync(message.Sequence, message.Sequence, long.MaxValue, new StorageCost(), cancellationToken)
            .ConfigureAwait(false) is [var entry] ? entry : null;

    private async ValueTask<bool> IsRemovedAsync(string workspace, CancellationToken cancellationToken) =>
        await engine.Store.GetAsync(workspace, RowKeys.Removed, cancellationToken).ConfigureAwait(false) is not null;

    private async Task PassAsync(EventMessage message, LogEntry entry, CancellationToken cancellationToken)
    {
        var session = engine.Open(Caller.Trusted, message.Workspace);
        var commitKey = EventKeys.Commit(message.Sequence, entry.Id);
        var leases = await session.Ledger.ScanAsync<LeaseState>(commitKey, cancellationToken)
            .ToDictionaryAsync(row => row.Key, cancellationToken: cancellationToken).ConfigureAwait(false);
        if (leases.ContainsKey(commitKey))
        {
            return;
        }

        var deliveries = await subscriptions.DeliveriesAsync(session, entry, cancellationToken).ConfigureAwait(false);
        var states = new LeaseState[deliveries.Count];
        var closes = engine.Time.GetUtcNow() + PassTime;
        var width = new ParallelOptions { MaxDegreeOfParallelism = DeliveriesAtOnce };
        await Parallel.ForAsync(0, states.Length, width, async (index, _) =>
        {
            var key = EventKeys.Delivery(message.Sequence, entry.Id, deliveries[index].Name);
            var known = leases.GetValueOrDefault(key);
            states[index] = engine.Time.GetUtcNow() < closes
                ? await runner.RunAsync(new(message, deliveries[index], key), known, cancellationToken).ConfigureAwait(false)
                : known?.Value ?? new LeaseState(LeaseStatus.Released, "", closes, Attempts: 0);
        }).ConfigureAwait(false);

        if (Array.FindAll(states, state => state.Status is LeaseStatus.Processing or LeaseStatus.Released) is [_, ..] waiting)
        {
            await sender.SendAsync(message, waiting.Min(state => state.Until), cancellationToken).ConfigureAwait(false);
        }
        else if (states.All(state => state.Status == LeaseStatus.Processed))
        {
            await session.Ledger.PutAsync(commitKey, LeaseState.ProcessedAt(engine.Time.GetUtcNow())).ConfigureAwait(false);
        }
    }

    /// <summary>No workspace can be trusted to be the message's, so the default one keeps it.</summary>
    private ValueTask SetAsideAsync(string body, string reason)
    {
        LogSetAside(reason);
        var failure = FailedEvent.OfMessage(body, reason, engine.Time.GetUtcNow());
        return engine.Open(Caller.Trusted).Ledger.PutAsync(failure.Key, failure);
    }

    [LoggerMessage(LogLevel.Warning, "A message was set aside among the failed events. {Reason}")]
    private partial void LogSetAside(string reason);
}
