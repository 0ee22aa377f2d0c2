namespace Relate.Storage;

/// <summary>Carries small messages to whichever instance is free, at least once and in no promised order.</summary>
internal interface IEventQueue
{
    /// <summary>Stores the messages durably. If it throws, any of them may have been stored.</summary>
    /// <param name="bodies">The text of each.</param>
    /// <param name="dueAt">When they may first be delivered, or null for now.</param>
    /// <param name="cancellationToken">Ends the wait.</param>
    /// <exception cref="StoreUnavailableException">The queue stayed down or busy.</exception>
    Task SendAsync(IReadOnlyList<string> bodies, DateTimeOffset? dueAt, CancellationToken cancellationToken);
}
