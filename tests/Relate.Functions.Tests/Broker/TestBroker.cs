using Azure.Messaging.ServiceBus;
using Relate.AzureServices;

namespace Relate.Functions.Tests.Broker;

internal sealed record BrokerMessage(string Body, DateTimeOffset? DueAt);

/// <summary>The namespace in <c>RELATE_TEST_SERVICEBUS</c>, which needs an empty events queue, or else a stand-in.</summary>
internal abstract class TestBroker : IAsyncDisposable
{
    protected const string Queue = ServiceBusQueue.DefaultName;

    public abstract string ConnectionString { get; }

    public static TestBroker Start() =>
        Environment.GetEnvironmentVariable("RELATE_TEST_SERVICEBUS") is { Length: > 0 } real
            ? new Real(real)
            : new AmqpListener();

    /// <summary>Takes the next message, once it is due.</summary>
    public abstract Task<BrokerMessage> ReceiveAsync();

    public abstract ValueTask DisposeAsync();

    private sealed class Real(string connectionString) : TestBroker
    {
        private readonly ServiceBusClient client = new(connectionString);

        public override string ConnectionString { get; } = connectionString;

        public override async Task<BrokerMessage> ReceiveAsync()
        {
            var options = new ServiceBusReceiverOptions { ReceiveMode = ServiceBusReceiveMode.ReceiveAndDelete };
            await using var receiver = client.CreateReceiver(Queue, options);
            var message = await receiver.ReceiveMessageAsync() ?? throw new TimeoutException("No message came.");
            return new(message.Body.ToString(), message.ScheduledEnqueueTime == default ? null : message.ScheduledEnqueueTime);
        }

        public override ValueTask DisposeAsync() => client.DisposeAsync();
    }
}
