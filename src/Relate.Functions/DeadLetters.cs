using Microsoft.Extensions.Logging;
using Relate.AzureServices;
using Relate.Events;
using Relate.Storage;

namespace Relate.Functions;

/// <summary>
/// Moves the messages that Service Bus gave up on from its dead-letter queue to the failed events, where an admin sees them.
/// The timer does this, since a second trigger would be one more function to disable in an app without Service Bus.
/// </summary>
internal sealed partial class DeadLetters(
    IEventQueue queue, Dispatcher dispatcher, TimeProvider time, ILogger<DeadLetters> logger)
{
    /// <summary>Finding the queue empty takes a second of billed time, so not every run of the timer looks.</summary>
    private static readonly TimeSpan Interval = TimeSpan.FromMinutes(5);

    private DateTimeOffset nextLook;

    public async Task CollectAsync(CancellationToken cancellationToken)
    {
        if (queue is not ServiceBusQueue broker || time.GetUtcNow() < nextLook)
        {
            return;
        }

        try
        {
            var found = await broker.TakeDeadLettersAsync(dispatcher.GiveUpAsync, cancellationToken);
            nextLook = time.GetUtcNow() + (found > 0 ? TimeSpan.Zero : Interval);
        }
        catch (StoreUnavailableException error)
        {
            nextLook = time.GetUtcNow() + Interval;
            LogFailure(error);
        }
    }

    [LoggerMessage(LogLevel.Warning, "The dead-letter queue could not be emptied. Its messages stay there for a later sweep.")]
    private partial void LogFailure(Exception error);
}
