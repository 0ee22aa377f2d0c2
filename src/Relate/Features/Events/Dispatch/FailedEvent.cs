using System.Text.Json.Serialization;

namespace Relate.Events;

/// <summary>A delivery that has had its last try, or a message that made no sense. It waits for an admin.</summary>
/// <param name="Id">Sorts by the commit.</param>
/// <param name="Error">The reason.</param>
/// <param name="FailedAt">When it was set aside.</param>
/// <param name="Message">What a replay puts on the queue.</param>
internal sealed record FailedEvent(string Id, string Error, DateTimeOffset FailedAt, string Message)
{
    private const int LongestText = 2000;

    [JsonIgnore]
    public string Key => EventKeys.FailurePrefix + Id;

    public string? EventId { get; init; }

    public string? Type { get; init; }

    public string? Subject { get; init; }

    public string? Subscriber { get; init; }

    public int Attempts { get; init; }

    public string? LeaseKey { get; init; }

    public static FailedEvent OfMessage(string body, string reason, DateTimeOffset now) =>
        new(EventKeys.FailureId(0, body), Cut(reason), now, Cut(body));

    public static FailedEvent OfDelivery(DeliveryJob job, string error, int attempts, DateTimeOffset now) =>
        new(EventKeys.FailureId(job.Message.Sequence, job.Delivery.Name), Cut(error), now, job.Message.ToString())
        {
            EventId = job.Delivery.EventId,
            Type = job.Delivery.Type,
            Subject = job.Delivery.Subject,
            Subscriber = job.Delivery.Subscriber,
            Attempts = attempts,
            LeaseKey = job.LeaseKey,
        };

    private static string Cut(string text) => string.Concat(text.EnumerateRunes().Take(LongestText));
}
