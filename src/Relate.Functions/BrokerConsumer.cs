using Microsoft.Extensions.Logging;
using Relate.Events;

namespace Relate.Functions;

/// <summary>
/// Handles a Service Bus message. One that throws comes back at once and is dead-lettered within seconds, which would lose
/// it to any short outage of the store, so it is put off with a scheduled copy instead.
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
