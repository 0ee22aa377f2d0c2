using Microsoft.Extensions.Logging;
using Relate.Storage;

namespace Relate.Events;

/// <summary>Sends messages to the configured queue. While a broker is down, the stored queue takes its place.</summary>
internal sealed partial class EventSender(IEventQueue queue, StoredQueue stored, ILogger<EventSender> logger)
{
    public Task SendAsync(EventMessage message, DateTimeOffset? dueAt, CancellationToken cancellationToken) =>
        SendAsync([message.ToString()], dueAt, cancellationToken);

    public async Task SendAsync(IReadOnlyList<string> bodies, DateTimeOffset? dueAt, CancellationToken cancellationToken)
    {
        try
        {
            await queue.SendAsync(bodies, dueAt, cancellationToken).ConfigureAwait(false);
        }
        catch (StoreUnavailableException error) when (queue != stored)
        {
            LogBrokerDown(error);
            await stored.SendAsync(bodies, dueAt, cancellationToken).ConfigureAwait(false);
        }
    }

    [LoggerMessage(LogLevel.Warning, "The broker took no messages, so they go on the stored queue.")]
    private partial void LogBrokerDown(Exception error);
}
