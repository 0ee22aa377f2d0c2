using System.Collections.Concurrent;
using System.Threading.Channels;
using Grpc.Core;
using Relate.Functions.Tests.StandIn.Rpc;

namespace Relate.Functions.Tests.StandIn;

/// <summary>The host's end of the one gRPC stream that a worker opens.</summary>
internal sealed class WorkerChannel(WorkerLog log) : FunctionRpc.FunctionRpcBase
{
    private readonly Channel<Envelope> outgoing = Channel.CreateUnbounded<Envelope>();
    private readonly Channel<Envelope> replies = Channel.CreateUnbounded<Envelope>();
    private readonly ConcurrentDictionary<string, TaskCompletionSource<Outcome>> invocations = new();

    public void Send(Envelope message) => outgoing.Writer.TryWrite(message);

    /// <summary>The next message that is neither a log entry nor the end of an invocation.</summary>
    public Task<Envelope> ReceiveAsync() => replies.Reader.ReadAsync().AsTask();

    public Task<Outcome> InvokeAsync(InvocationRequest request)
    {
        var outcome = new TaskCompletionSource<Outcome>(TaskCreationOptions.RunContinuationsAsynchronously);
        invocations[request.InvocationId] = outcome;
        Send(new Envelope { InvocationRequest = request });
        return outcome.Task;
    }

    public override Task EventStream(
        IAsyncStreamReader<Envelope> requestStream, IServerStreamWriter<Envelope> responseStream, ServerCallContext context) =>
        Task.WhenAny(
            ReadAsync(requestStream, context.CancellationToken),
            WriteAsync(responseStream, context.CancellationToken));

    private async Task WriteAsync(IServerStreamWriter<Envelope> stream, CancellationToken cancellationToken)
    {
        await foreach (var message in outgoing.Reader.ReadAllAsync(cancellationToken))
        {
            await stream.WriteAsync(message, cancellationToken);
        }
    }

    private async Task ReadAsync(IAsyncStreamReader<Envelope> stream, CancellationToken cancellationToken)
    {
        await foreach (var message in stream.ReadAllAsync(cancellationToken))
        {
            if (message.Log is { } entry)
            {
                log.Add(entry);
            }
            else if (message.InvocationResponse is { } response && invocations.TryRemove(response.InvocationId, out var call))
            {
                call.SetResult(response.Outcome);
            }
            else
            {
                replies.Writer.TryWrite(message);
            }
        }
    }
}
