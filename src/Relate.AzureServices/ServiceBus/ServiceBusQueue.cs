using Azure.Core;
using Azure.Core.Amqp;
using Azure.Messaging.ServiceBus;
using Relate.Storage;

namespace Relate.AzureServices;

/// <summary>Sends events through a Service Bus queue. It uses nothing that the Basic tier lacks.</summary>
internal sealed class ServiceBusQueue : IEventQueue, IAsyncDisposable
{
    public const string DefaultName = "relate-events";

    /// <summary>A message is about 200 bytes, so these stay far below the 256 KB of a batch.</summary>
    private const int MessagesInABatch = 100;

    /// <summary>Service Bus locks received messages for half a minute, and 50 can be handled in that time.</summary>
    private const int DeadLettersAtOnce = 50;

    private static readonly TimeSpan DeadLetterWait = TimeSpan.FromSeconds(1);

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

    /// <summary>Takes a batch from the dead-letter queue. A message leaves it only after it has been kept elsewhere.</summary>
    /// <param name="keep">Stores a message's body, and the reason that Service Bus gave up on it.</param>
    /// <param name="cancellationToken">Ends the wait.</param>
    /// <returns>How many were taken.</returns>
    /// <exception cref="StoreUnavailableException">The queue could not be read, or a message could not be kept.</exception>
    public async Task<int> TakeDeadLettersAsync(
        Func<string, string, CancellationToken, Task> keep, CancellationToken cancellationToken)
    {
        try
        {
            var options = new ServiceBusReceiverOptions { SubQueue = SubQueue.DeadLetter };
            var receiver = client.CreateReceiver(sender.EntityPath, options);
            await using (receiver.ConfigureAwait(false))
            {
                var letters = await receiver.ReceiveMessagesAsync(DeadLettersAtOnce, DeadLetterWait, cancellationToken)
                    .ConfigureAwait(false);
                foreach (var letter in letters)
                {
                    var reason = $"Service Bus gave up on its message: {letter.DeadLetterReason ?? "no reason given"}.";
                    await keep(BodyOf(letter), reason, cancellationToken).ConfigureAwait(false);
                    await receiver.CompleteMessageAsync(letter, cancellationToken).ConfigureAwait(false);
                }

                return letters.Count;
            }
        }
        catch (Exception error) when (error is not StoreUnavailableException && !cancellationToken.IsCancellationRequested)
        {
            throw new StoreUnavailableException($"The dead letters of \"{sender.EntityPath}\" could not be read.", error);
        }
    }

    public ValueTask DisposeAsync() => client.DisposeAsync();

    /// <summary>Gives up in seconds, not the SDK's minutes, because events can fall back on the queue in the table.</summary>
    private static ServiceBusClientOptions Options() => new()
    {
        RetryOptions = { MaxRetries = 1, Delay = TimeSpan.FromMilliseconds(200), TryTimeout = TimeSpan.FromSeconds(10) },
    };

    /// <summary>Another sender's message can have a body that is not bytes, and asking for that one's bytes throws.</summary>
    private static string BodyOf(ServiceBusReceivedMessage message) =>
        message.GetRawAmqpMessage().Body.BodyType == AmqpMessageBodyType.Data
            ? message.Body.ToString()
            : $"The message {message.MessageId}, whose body is not text.";

    /// <remarks>Every message gets a new id. A queue that detects duplicates would drop a retry that reused the id.</remarks>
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
