using Microsoft.Azure.Functions.Worker;
using Microsoft.Extensions.DependencyInjection;
using Relate.AzureServices;
using Relate.Events;

namespace Relate.Functions;

/// <summary>The triggers that run hooks, webhooks and housekeeping.</summary>
public static class EventFunctions
{
    /// <summary>Runs the handlers of one commit. It throws only if it can neither do that nor put it off.</summary>
    [Function(nameof(RelateEvents))]
    public static async Task RelateEvents(
        [ServiceBusTrigger(ServiceBusQueue.DefaultName, Connection = ServiceBusSettings.Connection)] string body,
        FunctionContext context)
    {
        ArgumentNullException.ThrowIfNull(context);
        await context.InstanceServices.GetRequiredService<BrokerConsumer>().HandleAsync(body ?? "", context.CancellationToken);
    }

    /// <summary>Sends the events of stopped instances, handles the stored queue and dead letters, and runs chores.</summary>
    [Function(nameof(RelateSweep))]
    public static Task RelateSweep([TimerTrigger("*/30 * * * * *", UseMonitor = false)] TimerInfo timer, FunctionContext context)
    {
        ArgumentNullException.ThrowIfNull(context);
        return Task.WhenAll(
            context.InstanceServices.GetRequiredService<Sweeper>().RunAsync(context.CancellationToken),
            context.InstanceServices.GetRequiredService<DeadLetters>().CollectAsync(context.CancellationToken));
    }
}
