using Microsoft.Extensions.Options;
using Relate.Engine;

namespace Relate.Webhooks;

internal sealed class WebhookExpiry(IOptions<HousekeepingOptions> options, TimeProvider time)
{
    public async Task RunAsync(Session session, CancellationToken cancellationToken)
    {
        var cutoff = time.GetUtcNow() - options.Value.KeepWebhooksFor;
        await WebhookLease.ExpireAsync(session, cutoff, cancellationToken).ConfigureAwait(false);
        await DeliveryAttempt.DeleteBeforeAsync(session, cutoff, cancellationToken).ConfigureAwait(false);
    }
}
