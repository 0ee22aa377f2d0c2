using Microsoft.Extensions.Logging;
using Relate.Events;

namespace Relate.Functions;

/// <summary>
/// Handles a Service Bus message. If a handler throws, Service Bus redelivers at once and dead-letters the message within
/// seconds, so a short outage of the store would use up its tries. A copy is scheduled for later instead.
/// </summary>
internal sealed partial class BrokerConsumer(
    Dispatcher dispatcher, EventSender sender, TimeProvider time, ILogger<BrokerConsumer> logger)
{
    private static readonly TimeSpan Postponement = TimeSpan.FromSeconds(30);

    public async Task HandleAsync(string body, CancellationToken cancellationToken)
    {
        try
        {
            await dispatcher.HandleAsync(body, cancellationToken);
        }
        catch (RelateException error)
        {
            LogPostponed(error);
            await sender.SendAsync([body], time.GetUtcNow() + Postponement, cancellationToken);
        }
    }

    [LoggerMessage(LogLevel.Warning, "The store is not ready for a message, which is put off for half a minute.")]
    private partial void LogPostponed(Exception error);
}
