using System.Collections.Concurrent;
using Microsoft.AspNetCore.Http;
using Microsoft.Azure.Functions.Worker;

namespace Relate.CustomApp;

/// <summary>One trigger of each kind. Two note what they were given, and the third shows the notes.</summary>
public static class Journal
{
    private static readonly ConcurrentQueue<string> Entries = new();

    [Function(nameof(NoteMessage))]
    public static void NoteMessage(
        [ServiceBusTrigger("journal", Connection = "JournalBus", IsBatched = false)] string body,
        string messageId,
        int deliveryCount)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(body);
        Entries.Enqueue($"{body} ({messageId}, delivery {deliveryCount})");
    }

    [Function(nameof(NoteTick))]
    public static void NoteTick([TimerTrigger("0 0 * * * *")] TimerInfo timer) =>
        Entries.Enqueue(timer.IsPastDue ? "late tick" : "tick");

    [Function(nameof(ReadJournal))]
    public static IResult ReadJournal(
        [HttpTrigger(AuthorizationLevel.Anonymous, "get", Route = "journal")] HttpRequest request) =>
        Results.Json(Entries);
}
