using System.Collections.Concurrent;
using System.Text;
using Amqp;
using Amqp.Framing;
using Amqp.Handler;
using Amqp.Listener;

namespace Relate.Functions.Tests.Broker;

/// <summary>The dead-letter queue of an <see cref="AmqpListener"/>. It hands each message out once.</summary>
internal sealed class DeadLetterSource : IMessageSource, IHandler
{
    private readonly ConcurrentQueue<Message> waiting = new();
    private int completed;

    public int Completed => completed;

    public void Add(string body, string reason) => waiting.Enqueue(new Message
    {
        BodySection = new Data { Binary = Encoding.UTF8.GetBytes(body) },
        Header = new Header(),
        ApplicationProperties = new() { ["DeadLetterReason"] = reason },
    });

    public async Task<ReceiveContext?> GetMessageAsync(ListenerLink link)
    {
        await Task.Delay(waiting.IsEmpty ? 20 : 0);
        return waiting.TryDequeue(out var message) ? new ReceiveContext(link, message) : null;
    }

    public void DisposeMessage(ReceiveContext receiveContext, DispositionContext dispositionContext)
    {
        if (dispositionContext.DeliveryState is Accepted)
        {
            Interlocked.Increment(ref completed);
        }

        dispositionContext.Complete();
    }

    public bool CanHandle(EventId id) => id == EventId.SendDelivery;

    /// <summary>The client takes a delivery's tag for the message's lock token, which must be a GUID.</summary>
    public void Handle(Event protocolEvent) => ((IDelivery)protocolEvent.Context).Tag = Guid.NewGuid().ToByteArray();
}
