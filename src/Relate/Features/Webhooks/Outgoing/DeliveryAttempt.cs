using System.Globalization;
using Relate.Engine;

namespace Relate.Webhooks;

/// <summary>An entry of a webhook's delivery log.</summary>
/// <param name="EventId">What was sent as <c>webhook-id</c>.</param>
/// <param name="Type">Such as <c>deal.created</c>.</param>
/// <param name="Attempt">1 for the first try.</param>
/// <param name="At">When it began.</param>
/// <param name="Milliseconds">How long it took.</param>
/// <param name="Status">The target's answer, if there was one.</param>
/// <param name="Error">Why it failed, or null if it did not.</param>
internal sealed record DeliveryAttempt(
    string EventId, string Type, int Attempt, DateTimeOffset At, long Milliseconds, int? Status, string? Error)
{
    private const string Prefix = "sent!";

    /// <summary>What the keys of one webhook's entries start with. They sort latest first.</summary>
    public static string LogOf(string webhookId) => $"{Prefix}{webhookId}!";

    public static Task DeleteBeforeAsync(Session session, DateTimeOffset before, CancellationToken cancellationToken) =>
        session.Ledger.ExpireAsync<DeliveryAttempt>(Prefix, entry => entry.At < before, cancellationToken);

    public async ValueTask LogAsync(Session session, string webhookId)
    {
        var age = (Instants.Latest - At.ToUnixTimeMilliseconds()).ToString("D15", CultureInfo.InvariantCulture);
        try
        {
            await session.Ledger.PutAsync($"{LogOf(webhookId)}{age}-{Guid.NewGuid():N}", this).ConfigureAwait(false);
        }
        catch (StoreUnavailableException)
        {
            // A gap in the log is better than sending the event again.
        }
    }
}
