namespace Relate.Storage;

/// <summary>Carries small messages to whichever instance is free, at least once and in no promised order.</summary>
internal interface IEventQueue
{
    /// <summary>
    /// Stores the messages durably, to be delivered from <paramref name="dueAt"/> or, if that is null, at once. If it throws, as
    /// with <see cref="StoreUnavailableException"/>, any of them may have been stored.
    /// </summary>
    Task SendAsync(IReadOnlyList<string> bodies, DateTimeOffset? dueAt, CancellationToken cancellationToken);
}
