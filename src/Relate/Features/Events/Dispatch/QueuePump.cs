using Microsoft.Extensions.Logging;

namespace Relate.Events;

/// <summary>Hands the messages of <see cref="StoredQueue"/> to the dispatcher, as a trigger does for Service Bus.</summary>
internal sealed partial class QueuePump(StoredQueue queue, Dispatcher dispatcher, ILogger<QueuePump> logger)
{
    /// <summary>Handles messages until none is due, or until it is time to take no more.</summary>
    public Task DrainAsync(DateTimeOffset until, CancellationToken cancellationToken) =>
        HandleAsync(queue.ReceiveDueAsync(until, cancellationToken), DeliverySlots.MessagesAtOnce, cancellationToken);

    /// <summary>Drains one message at a time, so that none is postponed for want of a delivery slot.</summary>
    public Task DrainInTurnAsync(DateTimeOffset until, CancellationToken cancellationToken) =>
        HandleAsync(queue.ReceiveDueAsync(until, cancellationToken), atOnce: 1, cancellationToken);

    /// <summary>Handles messages until it is cancelled or the store fails.</summary>
    public Task ListenAsync(CancellationToken cancellationToken) =>
        HandleAsync(queue.ListenAsync(cancellationToken), DeliverySlots.MessagesAtOnce, cancellationToken);

    private Task HandleAsync(IAsyncEnumerable<StoredMessage> messages, int atOnce, CancellationToken cancellationToken) =>
        Parallel.ForEachAsync(messages, new ParallelOptions { MaxDegreeOfParallelism = atOnce }, async (message, _) =>
        {
            try
            {
                await dispatcher.HandleAsync(message.Body, cancellationToken).ConfigureAwait(false);
                await queue.CompleteAsync(message).ConfigureAwait(false);
            }
            catch (Exception error) when (!cancellationToken.IsCancellationRequested)
            {
                LogFailure(error);
            }
        });

    [LoggerMessage(LogLevel.Warning, "A message could not be handled, and will be delivered again.")]
    private partial void LogFailure(Exception error);
}
