using Azure.Core;
using Azure.Messaging.ServiceBus;
using Relate.Storage;

namespace Relate.AzureServices;

/// <summary>Sends events through a Service Bus queue. It uses nothing that the Basic tier lacks.</summary>
internal sealed class ServiceBusQueue : IEventQueue, IAsyncDisposable
{
    public const string DefaultName = "relate-events";

    /// <summary>A message is about 200 bytes, so these stay far below the 256 KB of a batch.</summary>
    private const int MessagesInABatch = 100;

    private readonly ServiceBusClient client;
    private readonly ServiceBusSender sender;

    public ServiceBusQueue(string connectionString, string name = DefaultName)
        : this(new ServiceBusClient(connectionString, Options()), name)
    {
    }

    public ServiceBusQueue(string fullyQualifiedNamespace, TokenCredential credential)
        : this(new ServiceBusClient(fullyQualifiedNamespace, credential, Options()), DefaultName)
    {
    }

    private ServiceBusQueue(ServiceBusClient client, string name)
    {
        this.client = client;
        sender = client.CreateSender(name);
    }

    public async Task SendAsync(IReadOnlyList<string> bodies, DateTimeOffset? dueAt, CancellationToken cancellationToken)
    {
        try
        {
            foreach (var batch in bodies.Chunk(MessagesInABatch))
            {
                await sender.SendMessagesAsync(batch.Select(body => MessageOf(body, dueAt)), cancellationToken)
                    .ConfigureAwait(false);
            }
        }
        catch (Exception error) when (!cancellationToken.IsCancellationRequested)
        {
            // The client reports an outage, a missing queue and a refused identity under many unrelated types.
            throw new StoreUnavailableException($"The Service Bus queue \"{sender.EntityPath}\" took no messages.", error);
        }
    }

    public ValueTask DisposeAsync() => client.DisposeAsync();

    /// <summary>The client's own patience is minutes, and the stored queue is there to fall back on.</summary>
    private static ServiceBusClientOptions Options() => new()
    {
        RetryOptions = { MaxRetries = 1, Delay = TimeSpan.FromMilliseconds(200), TryTimeout = TimeSpan.FromSeconds(10) },
    };

    /// <remarks>Each has a new id, since a queue that detects duplicates would drop a retry under the old one.</remarks>
    private static ServiceBusMessage MessageOf(string body, DateTimeOffset? dueAt)
    {
        var message = new ServiceBusMessage(body) { MessageId = Guid.NewGuid().ToString("N"), ContentType = "application/json" };
        if (dueAt is { } due)
        {
            message.ScheduledEnqueueTime = due;
        }

        return message;
    }
}
