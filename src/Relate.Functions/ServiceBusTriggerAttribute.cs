using Microsoft.Azure.Functions.Worker.Extensions.Abstractions;

// The Functions SDK reads this and builds that package into the app for the host to load.
// On Flex Consumption the host refuses to start with a version below 5.12.
[assembly: ExtensionInformation("Microsoft.Azure.WebJobs.Extensions.ServiceBus", "5.17.0")]

namespace Relate.Functions;

/// <summary>
/// Runs a function for each message of a Service Bus queue. The host receives and settles the messages, so a function that
/// takes the body as text needs nothing else from the worker's Service Bus package.
/// </summary>
/// <remarks>The Functions SDK makes the binding from the names of this class and its members. Do not rename them.</remarks>
[AttributeUsage(AttributeTargets.Parameter)]
internal sealed class ServiceBusTriggerAttribute(string queueName) : TriggerBindingAttribute
{
    public string QueueName { get; } = queueName;

    /// <summary>The name of the app setting, or group of settings, that says how to reach the namespace.</summary>
    public string? Connection { get; set; }
}
