using Microsoft.Extensions.Options;
using Relate.Engine;
using Relate.Events;

namespace Relate.Webhooks;

/// <summary>The chore that deletes old leases and delivery logs, and what deleted webhooks left behind.</summary>
internal sealed class WebhookExpiry(TargetHealth health, IOptions<HousekeepingOptions> options, TimeProvider time)
{
    public async Task RunAsync(Session session, CancellationToken cancellationToken)
    {
        var cutoff = time.GetUtcNow() - options.Value.KeepWebhooksFor;
        await WebhookLease.ExpireAsync(session, cutoff, cancellationToken).ConfigureAwait(false);
        await DeliveryAttempt.DeleteBeforeAsync(session, cutoff, cancellationToken).ConfigureAwait(false);
        await ForgetDeletedTargetsAsync(session, cancellationToken).ConfigureAwait(false);
        await health.WatchIfHoldingAsync(session.WorkspaceName, cancellationToken).ConfigureAwait(false);
    }

    /// <summary>A deleted webhook that stayed paused would keep the log from being trimmed for good.</summary>
    private async Task ForgetDeletedTargetsAsync(Session session, CancellationToken cancellationToken)
    {
        if (await health.ListAsync(session.WorkspaceName, cancellationToken).ConfigureAwait(false) is not { Count: > 0 } failing)
        {
            return;
        }

        var webhooks = await session.ReadAsync(OutgoingWebhooks.ReadAllAsync, cancellationToken).ConfigureAwait(false);
        foreach (var deleted in failing.Keys.Except(webhooks.Select(webhook => OutgoingWebhook.SubscriberOf(webhook.Id))))
        {
            await health.ResumeAsync(session.WorkspaceName, deleted, cancellationToken).ConfigureAwait(false);
        }
    }
}
