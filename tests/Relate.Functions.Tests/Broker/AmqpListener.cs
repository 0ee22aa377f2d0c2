using System.Collections.Concurrent;
using System.Net;
using System.Net.Sockets;
using System.Text;
using Amqp;
using Amqp.Framing;
using Amqp.Listener;
using Amqp.Sasl;
using Amqp.Types;

namespace Relate.Functions.Tests.Broker;

/// <summary>As much of Service Bus as a sender and a reader of dead letters need, on loopback. It takes any token.</summary>
internal sealed class AmqpListener : TestBroker, ILinkProcessor, IMessageProcessor, IRequestProcessor
{
    private const uint BatchFormat = 0x80013700;
    private const int MaxMessageBytes = 256 * 1024;
    private const string Mechanism = "MSSBCBS";

    private readonly ConcurrentQueue<BrokerMessage> messages = new();
    private readonly ContainerHost host;

    public AmqpListener()
    {
        var port = FreePort();
        ConnectionString =
            $"Endpoint=sb://127.0.0.1:{port};SharedAccessKeyName=test;SharedAccessKey=test;UseDevelopmentEmulator=true";
        host = new ContainerHost(new Address($"amqp://127.0.0.1:{port}"));
        host.Listeners[0].SASL.EnableMechanism(Mechanism, new AnyoneProfile());
        host.Listeners[0].HandlerFactory = _ => DeadLetters;
        host.RegisterRequestProcessor("$cbs", this);
        host.RegisterLinkProcessor(this);
        host.Open();
    }

    public override string ConnectionString { get; }

    /// <summary>Makes it turn senders away, as a broker does whose queue is gone.</summary>
    public bool IsDown { get; init; }

    public DeadLetterSource DeadLetters { get; } = new();

    public int Credit => 100;

    public override async Task<BrokerMessage> ReceiveAsync()
    {
        BrokerMessage? message = null;
        await Eventually.TrueAsync(() => messages.TryDequeue(out message));
        await Eventually.TrueAsync(() => !(message!.DueAt > DateTimeOffset.UtcNow));
        return message!;
    }

    public void Process(AttachContext attachContext)
    {
        if (!IsDown && attachContext.Attach.Source is Source { Address: { } source }
            && source.EndsWith($"{Queue}/$DeadLetterQueue", StringComparison.Ordinal))
        {
            attachContext.Complete(new SourceLinkEndpoint(DeadLetters, attachContext.Link), 0);
            return;
        }

        if (IsDown || attachContext.Attach.Target is not Target target
            || !target.Address.EndsWith(Queue, StringComparison.Ordinal))
        {
            attachContext.Complete(new Error(ErrorCode.NotFound));
            return;
        }

        attachContext.Attach.MaxMessageSize = MaxMessageBytes;
        attachContext.Complete(new TargetLinkEndpoint(this, attachContext.Link), Credit);
    }

    public void Process(RequestContext requestContext) =>
        requestContext.Complete(
            new Message { ApplicationProperties = new() { ["status-code"] = 200, ["status-description"] = "OK" } });

    public void Process(MessageContext messageContext)
    {
        var sent = messageContext.Message;
        foreach (var message in sent.Format == BatchFormat ? SectionsOf(sent).Select(Decode) : [sent])
        {
            var due = message.MessageAnnotations?[new Symbol("x-opt-scheduled-enqueue-time")] as DateTime?;
            messages.Enqueue(new BrokerMessage(
                Encoding.UTF8.GetString(SectionsOf(message).Single()), due is null
                    ? null
                    : new DateTimeOffset(due.Value.Ticks, default)));
        }

        messageContext.Complete();
    }

    public override ValueTask DisposeAsync()
    {
        host.Close();
        return ValueTask.CompletedTask;
    }

    private static IEnumerable<byte[]> SectionsOf(Message message) => message.BodySection is DataList list
        ? Enumerable.Range(0, list.Count).Select(index => list[index].Binary)
        : [((Data)message.BodySection).Binary];

    private static Message Decode(byte[] bytes) => Message.Decode(new ByteBuffer(bytes, 0, bytes.Length, bytes.Length));

    private static int FreePort()
    {
        using var probe = new TcpListener(IPAddress.Loopback, 0);
        probe.Start();
        return ((IPEndPoint)probe.LocalEndpoint).Port;
    }

    private sealed class AnyoneProfile() : SaslProfile(AmqpListener.Mechanism)
    {
        protected override ITransport UpgradeTransport(ITransport transport) => transport;

        protected override DescribedList? GetStartCommand(string hostname) => null;

        protected override DescribedList OnCommand(DescribedList command) => new SaslOutcome { Code = SaslCode.Ok };
    }
}
