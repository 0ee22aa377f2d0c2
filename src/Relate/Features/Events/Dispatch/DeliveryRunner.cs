using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Options;
using Relate.Storage;

namespace Relate.Events;

/// <summary>A delivery, with the message that brought it, and the key and last known row of its lease.</summary>
internal sealed record DeliveryJob(EventMessage Message, Delivery Delivery, string LeaseKey, LedgerRow<LeaseState>? Lease);

/// <summary>Makes one try at a delivery under its lease, and records what is to happen next.</summary>
internal sealed partial class DeliveryRunner(
    ITableStore store,
    TargetHealth health,
    HeldEvents held,
    TimeProvider time,
    IOptions<EventOptions> options,
    ILogger<DeliveryRunner> logger)
{
    private readonly EventOptions settings = options.Value;

    /// <returns>
    /// How the delivery stands afterwards, also if it is another instance's. Null if its target must not be called now.
    /// </returns>
    public async ValueTask<LeaseState?> RunAsync(DeliveryJob job, CancellationToken cancellationToken)
    {
        var (workspace, delivery) = (job.Message.Workspace, job.Delivery);
        var known = delivery.HasTarget
            ? await health.ReadAsync(workspace, delivery.Subscriber, cancellationToken).ConfigureAwait(false)
            : null;
        if (known?.Value.IsOpenAt(time.GetUtcNow()) is false)
        {
            return null;
        }

        var ledger = new Ledger(store, workspace);
        var (lease, state) = await Lease.TakeAsync(ledger, job.LeaseKey, job.Lease, Lease.Short, time, cancellationToken)
            .ConfigureAwait(false);
        if (lease is null)
        {
            return state;
        }

        // A handler that takes its instance down with it never reports a failure, and must not be tried for ever.
        var error = lease.Attempt > settings.MaxAttempts
            ? new TimeoutException("The instance stopped during the last try.")
            : await TryAsync(delivery, lease, cancellationToken).ConfigureAwait(false);
        var target = delivery.HasTarget && error is null or TargetException
            ? await health.NoteAsync(workspace, delivery.Subscriber, known, error as TargetException).ConfigureAwait(false)
            : null;

        var next = After(state, error, target);
        if (next.Status == LeaseStatus.Failed && await lease.IsHeldAsync(cancellationToken).ConfigureAwait(false))
        {
            await ListAsFailedAsync(ledger, job, error!.Message, next).ConfigureAwait(false);
        }

        if (!await lease.SetAsync(next).ConfigureAwait(false))
        {
            // Whoever took the lease over may die too, so the delivery is looked at again.
            return state with { Until = time.GetUtcNow() + Lease.Short };
        }

        // The target had been failing and has now answered, so send it the events that were held back.
        if (known is not null && error is null && target is null)
        {
            await held.ReleaseAsync(workspace, delivery.Subscriber, isProbe: false, cancellationToken).ConfigureAwait(false);
        }

        return next;
    }

    /// <summary>Lists a delivery as failed without trying it, unless it has ended or is running.</summary>
    public async ValueTask<LeaseState> GiveUpAsync(DeliveryJob job, string reason)
    {
        var (ledger, now) = (new Ledger(store, job.Message.Workspace), time.GetUtcNow());
        if (job.Lease?.Value is { Status: not LeaseStatus.Released } state && !state.IsFreeAt(now))
        {
            return state;
        }

        var failed = new LeaseState(LeaseStatus.Failed, "", now, job.Lease?.Value.Attempts ?? 0);
        await ListAsFailedAsync(ledger, job, reason, failed).ConfigureAwait(false);
        await ledger.TrySwapAsync(job.LeaseKey, failed, job.Lease?.ETag).ConfigureAwait(false);
        return failed;
    }

    private LeaseState After(LeaseState tried, Exception? error, TargetState? target)
    {
        var now = time.GetUtcNow();
        if (error is null)
        {
            return tried with { Status = LeaseStatus.Processed, Until = now };
        }

        // While the webhook's server is down, the event is not at fault, so it never uses up its last try.
        var attempts = target?.IsDown is true ? Math.Min(tried.Attempts, settings.MaxAttempts - 1) : tried.Attempts;
        if (attempts >= settings.MaxAttempts)
        {
            return tried with { Status = LeaseStatus.Failed, Until = now };
        }

        // A paused target's event is due at once, so that the next pass holds it until the target is resumed.
        var retry = now + settings.DelayAfter(tried.Attempts);
        var until = target?.PausedAt is not null ? now : target?.NotBefore > retry ? target.NotBefore.Value : retry;
        return tried with { Status = LeaseStatus.Released, Until = until, Attempts = attempts };
    }

    private ValueTask ListAsFailedAsync(Ledger ledger, DeliveryJob job, string reason, LeaseState failed)
    {
        LogGivenUp(job.Delivery.Subscriber, job.Delivery.Type, job.Delivery.EventId);
        var failure = FailedEvent.OfDelivery(job, reason, Math.Min(failed.Attempts, settings.MaxAttempts), failed.Until);
        return ledger.PutAsync(failure.Key, failure);
    }

    /// <returns>Why the try failed, or null if it did not.</returns>
    private async Task<Exception?> TryAsync(Delivery delivery, Lease lease, CancellationToken cancellationToken)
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
                ? new TimeoutException($"It took longer than {EventOptions.Section}:{nameof(EventOptions.HandlerTimeout)}.")
                : error;
        }
    }

    [LoggerMessage(LogLevel.Warning, "{Subscriber} failed on {Type} {EventId}, in try {Attempt}.")]
    private partial void LogFailure(Exception error, string subscriber, string type, string eventId, int attempt);

    [LoggerMessage(LogLevel.Error, "{Subscriber} had its last try at {Type} {EventId}, which is kept among the failed events.")]
    private partial void LogGivenUp(string subscriber, string type, string eventId);
}
