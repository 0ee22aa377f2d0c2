using Microsoft.Extensions.Logging;
using Relate.Engine;
using Relate.Storage;

namespace Relate.Events;

/// <summary>
/// Handles a message by running those of its commit's deliveries that are due. If any is left waiting, a copy of the message
/// is scheduled first, so the message can be completed whatever the handlers did.
/// </summary>
internal sealed partial class Dispatcher(
    RelateEngine engine,
    Subscriptions subscriptions,
    DeliveryPass pass,
    DeliveryRunner runner,
    EventSender sender,
    ILogger<Dispatcher> logger)
{
    /// <summary>Deals with a commit's deliveries, and says how they stand afterwards.</summary>
    private delegate Task<List<LeaseState?>> Settle(IReadOnlyList<DeliveryJob> jobs);

    /// <exception cref="StoreUnavailableException">The message must be delivered again.</exception>
    public Task HandleAsync(string body, CancellationToken cancellationToken) =>
        HandleAsync(body, jobs => pass.RunAsync(jobs, cancellationToken), cancellationToken);

    /// <summary>Lists what a message still owes among the failed events, for a message that the broker gave up on.</summary>
    /// <exception cref="StoreUnavailableException">The message must be kept.</exception>
    public async Task GiveUpAsync(string body, string reason, CancellationToken cancellationToken)
    {
        try
        {
            await HandleAsync(body, GiveUpAllAsync, cancellationToken).ConfigureAwait(false);
        }
        catch (Exception error) when (error is not StoreUnavailableException && !cancellationToken.IsCancellationRequested)
        {
            // Not even its deliveries can be worked out, which may be why the broker gave up.
            await SetAsideAsync(body, $"{reason} {error.Message}").ConfigureAwait(false);
        }

        async Task<List<LeaseState?>> GiveUpAllAsync(IReadOnlyList<DeliveryJob> jobs)
        {
            var states = new List<LeaseState?>();
            foreach (var job in jobs)
            {
                states.Add(await runner.GiveUpAsync(job, reason).ConfigureAwait(false));
            }

            return states;
        }
    }

    private async Task HandleAsync(string body, Settle settle, CancellationToken cancellationToken)
    {
        if (EventMessage.Parse(body) is not { } message)
        {
            await SetAsideAsync(body, "The message is not a JSON object with a workspace and a sequence.").ConfigureAwait(false);
        }
        else if (await FindAsync(message, cancellationToken).ConfigureAwait(false) is { } entry)
        {
            await SettleAsync(message, entry, settle, cancellationToken).ConfigureAwait(false);
        }
        else if (!await IsRemovedAsync(message.Workspace, cancellationToken).ConfigureAwait(false))
        {
            await SetAsideAsync(body, "The message names a commit that is not in the log of any workspace.")
                .ConfigureAwait(false);
        }
    }

    /// <summary>Reads the store directly, because opening a workspace would cache its name even if it is made up.</summary>
    private async ValueTask<LogEntry?> FindAsync(EventMessage message, CancellationToken cancellationToken) =>
        await new CommitLog(new Partition(engine.Store, message.Workspace))
            .ReadAsync(message.Sequence, message.Sequence, long.MaxValue, new StorageCost(), cancellationToken)
            .ConfigureAwait(false) is [var entry] ? entry : null;

    private async ValueTask<bool> IsRemovedAsync(string workspace, CancellationToken cancellationToken) =>
        await engine.Store.GetAsync(workspace, RowKeys.Removed, cancellationToken).ConfigureAwait(false) is not null;

    private async Task SettleAsync(EventMessage message, LogEntry entry, Settle settle, CancellationToken cancellationToken)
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
        var jobs = from delivery in deliveries
                   let key = EventKeys.Delivery(message.Sequence, entry.Id, delivery.Name)
                   select new DeliveryJob(message, delivery, key, leases.GetValueOrDefault(key));
        var states = await settle([.. jobs]).ConfigureAwait(false);

        var waiting = states.Where(state => state?.Status is LeaseStatus.Processing or LeaseStatus.Released);
        if (waiting.Min(state => state?.Until) is { } dueAt)
        {
            await sender.SendAsync(message, dueAt, cancellationToken).ConfigureAwait(false);
        }
        else if (states.TrueForAll(state => state?.Status == LeaseStatus.Processed))
        {
            await session.Ledger.PutAsync(commitKey, LeaseState.ProcessedAt(engine.Time.GetUtcNow())).ConfigureAwait(false);
        }
    }

    /// <summary>A message that leads to no deliveries is listed in the default workspace, whichever it names.</summary>
    private ValueTask SetAsideAsync(string body, string reason)
    {
        LogSetAside(reason);
        var failure = FailedEvent.OfMessage(body, reason, engine.Time.GetUtcNow());
        return engine.Open(Caller.Trusted).Ledger.PutAsync(failure.Key, failure);
    }

    [LoggerMessage(LogLevel.Warning, "A message was set aside among the failed events. {Reason}")]
    private partial void LogSetAside(string reason);
}
