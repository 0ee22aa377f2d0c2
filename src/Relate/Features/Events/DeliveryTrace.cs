using System.Diagnostics;
using Relate.Storage;

namespace Relate.Events;

/// <summary>Carries the trace of a write, by way of the log, to whichever instance delivers its events.</summary>
internal static class DeliveryTrace
{
    private const string Tag = "traceparent";

    public static void Note(Transaction transaction)
    {
        if (Instruments.Source.HasListeners() && Activity.Current is { IdFormat: ActivityIdFormat.W3C, Id: { } id })
        {
            transaction.Tags[Tag] = id;
        }
    }

    /// <summary>The same delivery, with a span in the write's trace and a measure of lag for each try.</summary>
    public static Delivery Traced(this Delivery delivery, TaggedTransaction origin, TimeProvider time) =>
        Instruments.Source.HasListeners() || Instruments.DeliveryLag.Enabled
            ? delivery with { RunAsync = (attempt, token) => RunAsync(delivery, origin, attempt, time, token) }
            : delivery;

    private static async Task RunAsync(
        Delivery delivery, TaggedTransaction origin, int attempt, TimeProvider time, CancellationToken cancellationToken)
    {
        _ = ActivityContext.TryParse(origin.Logged.Tags.GetValueOrDefault(Tag), null, isRemote: true, out var write);
        using var span = Instruments.Source.StartActivity($"deliver {delivery.Subscriber}", ActivityKind.Consumer, write)
            ?.SetTag("relate.event.id", delivery.EventId)
            .SetTag("relate.event.type", delivery.Type)
            .SetTag("relate.attempt", attempt);
        var tags = new TagList { { "relate.subscriber.kind", delivery.Subscriber.Split(':')[0] } };
        try
        {
            await delivery.RunAsync(attempt, cancellationToken).ConfigureAwait(false);
        }
        catch (Exception error)
        {
            tags.Add("error.type", error.GetType().Name);
            span.Fail(error.GetType().Name);
            throw;
        }
        finally
        {
            // The commit was timed by another instance's clock, which may be ahead.
            var lag = time.GetUtcNow() - origin.At;
            Instruments.DeliveryLag.Record(Math.Max(0, lag.TotalSeconds), tags);
        }
    }
}
