using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Options;
using Relate.Storage;

namespace Relate.Events;

/// <summary>A delivery, with the message that brought it and the key of its lease.</summary>
internal sealed record DeliveryJob(EventMessage Message, Delivery Delivery, string LeaseKey);

/// <summary>Makes one try at a delivery under its lease, and records what is to happen next.</summary>
internal sealed partial class DeliveryRunner(
    ITableStore store, TimeProvider time, IOptions<EventOptions> options, ILogger<DeliveryRunner> logger)
{
    private readonly EventOptions settings = options.Value;

    /// <returns>How the delivery stands afterwards, also if it was not due or is another instance's.</returns>
    public async ValueTask<LeaseState> RunAsync(
        DeliveryJob job, LedgerRow<LeaseState>? known, CancellationToken cancellationToken)
    {
        var ledger = new Ledger(store, job.Message.Workspace);
        var (lease, state) = await Lease.ClaimAsync(ledger, job.LeaseKey, known, Lease.Short, time, cancellationToken)
            .ConfigureAwait(false);
        if (lease is null)
        {
            return state;
        }

        // A handler that takes its instance down with it never reports a failure, and must not be tried for ever.
        var error = lease.Attempt > settings.MaxAttempts
            ? "The instance stopped during the last try."
            : await TryAsync(job.Delivery, lease, cancellationToken).ConfigureAwait(false);

        var now = time.GetUtcNow();
        var next = error is null ? state with { Status = LeaseStatus.Processed, Until = now }
            : lease.Attempt < settings.MaxAttempts
                ? state with { Status = LeaseStatus.Released, Until = now + settings.DelayAfter(lease.Attempt) }
                : state with { Status = LeaseStatus.Failed, Until = now };
        if (next.Status == LeaseStatus.Failed && await lease.IsHeldAsync(cancellationToken).ConfigureAwait(false))
        {
            LogGivenUp(job.Delivery.Subscriber, job.Delivery.Type, job.Delivery.EventId);
            var failure = FailedEvent.OfDelivery(job, error!, Math.Min(lease.Attempt, settings.MaxAttempts), now);
            await ledger.PutAsync(failure.Key, failure).ConfigureAwait(false);
        }

        // Whoever took the lease over may die too, so the delivery is looked at again.
        return await lease.SetAsync(next.Status, next.Until).ConfigureAwait(false)
            ? next
            : state with { Until = now + Lease.Short };
    }

    /// <returns>Why the try failed, or null if it did not.</returns>
    private async Task<string?> TryAsync(Delivery delivery, Lease lease, CancellationToken cancellationToken)
    {
        using var timeout = new CancellationTokenSource(settings.HandlerTimeout, time);
        using var either = CancellationTokenSource.CreateLinkedTokenSource(timeout.Token, cancellationToken);
        try
        {
            // On a task of its own, so that a handler that blocks or ignores its token can be left behind.
            await lease.KeepAliveAsync(
                token => Task.Run(() => delivery.RunAsync(lease.Attempt, token), token).WaitAsync(token), either.Token)
                .ConfigureAwait(false);
            return null;
        }
        catch (Exception error) when (!cancellationToken.IsCancellationRequested)
        {
            LogFailure(error, delivery.Subscriber, delivery.Type, delivery.EventId, lease.Attempt);
            return timeout.IsCancellationRequested
                ? $"It took longer than {EventOptions.Section}:{nameof(EventOptions.HandlerTimeout)}."
                : error.Message;
        }
    }

    [LoggerMessage(LogLevel.Warning, "{Subscriber} failed on {Type} {EventId}, in try {Attempt}.")]
    private partial void LogFailure(Exception error, string subscriber, string type, string eventId, int attempt);

    [LoggerMessage(LogLevel.Error, "{Subscriber} had its last try at {Type} {EventId}, which is kept among the failed events.")]
    private partial void LogGivenUp(string subscriber, string type, string eventId);
}
