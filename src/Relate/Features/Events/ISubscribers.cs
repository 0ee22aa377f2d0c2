using Relate.Engine;
using Relate.Storage;

namespace Relate.Events;

/// <summary>One kind of thing that events are delivered to: hooks, outgoing webhooks, or handlers of incoming ones.</summary>
internal interface ISubscribers
{
    /// <summary>The tag that a transaction carries in the log if any of these is interested in it.</summary>
    string Tag { get; }

    /// <summary>One delivery for each event of the transaction and each current subscriber to that event.</summary>
    ValueTask<IEnumerable<Delivery>> DeliveriesAsync(TaggedTransaction transaction, CancellationToken cancellationToken);
}

/// <summary>Subscribers to changes of records, who are asked about every write before it commits.</summary>
internal interface IChangeSubscribers : ISubscribers
{
    /// <returns>The tag's value, or null if none is interested. Finding that out must cost no storage call.</returns>
    ValueTask<string?> TagAsync(UnitOfWork work);
}

/// <summary>A committed transaction, as one kind of subscriber sees it.</summary>
/// <param name="Session">The application's own, in the transaction's workspace.</param>
/// <param name="Logged">What it wrote.</param>
/// <param name="Tag">The value of that kind's tag.</param>
/// <param name="CommitId">Its commit.</param>
/// <param name="At">When it was committed.</param>
internal sealed record TaggedTransaction(
    Session Session, LoggedTransaction Logged, string Tag, string CommitId, DateTimeOffset At)
{
    public IEnumerable<RecordChange> Changes => RecordChange.Among(Logged.Changes);

    /// <summary>The same for every try and every subscriber. A commit changes a record at most once.</summary>
    public string EventIdOf(RecordChange change) => $"evt_{EventKeys.Digest($"{CommitId}/{change.Object}/{change.Record.Id}")}";
}

/// <summary>One event for one subscriber.</summary>
/// <param name="EventId">Tells the event from all others.</param>
/// <param name="Type">Such as <c>deal.created</c>.</param>
/// <param name="Subject">The id of the record, or the external id of an incoming webhook.</param>
/// <param name="Subscriber">The same on every instance, such as <c>hook:welcome</c>.</param>
/// <param name="RunAsync">Makes one try, given its number. It throws to be tried again.</param>
internal sealed record Delivery(
    string EventId, string Type, string Subject, string Subscriber, Func<int, CancellationToken, Task> RunAsync)
{
    /// <summary>True if it calls another server, which may be down as a whole. See <see cref="TargetHealth"/>.</summary>
    public bool HasTarget { get; init; }

    public string Name => $"{EventId} {Subscriber}";
}
