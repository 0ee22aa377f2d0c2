using System.Net.NetworkInformation;
using Relate.Functions.Tests.StandIn.Rpc;

namespace Relate.Functions.Tests.StandIn;

/// <summary>The conversation with a running worker. No wait outlasts the worker or the deadline.</summary>
internal sealed class Worker(WorkerProcess process, WorkerChannel channel, WorkerLog log) : IAsyncDisposable
{
    private static readonly TimeSpan Deadline = TimeSpan.FromMinutes(4);

    public IReadOnlyList<WorkerFunction> Functions { get; private set; } = [];

    /// <summary>Where the worker takes proxied requests, if it uses the ASP.NET Core integration.</summary>
    public string? HttpAddress { get; private set; }

    public async Task LoadAsync(string directory)
    {
        await WaitAsync(channel.ReceiveAsync(), "connect");

        var init = await AskAsync(new Envelope { InitRequest = new InitRequest { AppDirectory = directory } });
        EnsureSuccess(init.InitResponse.Outcome, "Initialising");
        HttpAddress = init.InitResponse.Capabilities.GetValueOrDefault("HttpUri");

        var metadata = await AskAsync(new Envelope { MetadataRequest = new MetadataRequest { AppDirectory = directory } });
        EnsureSuccess(metadata.MetadataResponse.Outcome, "Listing the functions");
        Functions = [.. metadata.MetadataResponse.Functions.Select(function => new WorkerFunction(function))];

        foreach (var function in Functions)
        {
            var load = await AskAsync(new Envelope { LoadRequest = function.ToLoadRequest() });
            EnsureSuccess(load.LoadResponse.Outcome, $"Loading {function.Name}");
        }

        // A worker names its port before it listens there. The real host bridges that gap by retrying the first request.
        await Eventually.TrueAsync(() => HttpAddress is null || IsListening(new Uri(HttpAddress).Port));
    }

    /// <summary>Runs a function to its end, and throws unless it succeeded.</summary>
    public async Task InvokeAsync(InvocationRequest request, CancellationToken cancellationToken = default)
    {
        var outcome = channel.InvokeAsync(request);
        var cancel = new Envelope { InvocationCancel = new InvocationCancel { InvocationId = request.InvocationId } };
        await using var cancellation = cancellationToken.Register(() => channel.Send(cancel));
        EnsureSuccess(await WaitAsync(outcome, "finish an invocation"), "The invocation");
    }

    /// <summary>Asks the worker to shut down, as the host does when it scales in, and waits until it has.</summary>
    public Task StopAsync()
    {
        channel.Send(new Envelope { Terminate = new Terminate() });
        return process.Exited.WaitAsync(Deadline);
    }

    public ValueTask DisposeAsync() => process.DisposeAsync();

    private bool IsListening(int port) => process.Exited.IsCompleted
        ? throw new WorkerException("The worker exited before it could listen.", log)
        : IPGlobalProperties.GetIPGlobalProperties().GetActiveTcpListeners().Any(listener => listener.Port == port);

    private Task<Envelope> AskAsync(Envelope request)
    {
        channel.Send(request);
        return WaitAsync(channel.ReceiveAsync(), $"answer the {request.ContentCase}");
    }

    private async Task<T> WaitAsync<T>(Task<T> reply, string action)
    {
        try
        {
            await Task.WhenAny(reply, process.Exited).WaitAsync(Deadline);
        }
        catch (TimeoutException)
        {
            throw new WorkerException($"The worker did not {action} within {Deadline}.", log);
        }

        return reply.IsCompleted ? await reply : throw new WorkerException($"The worker exited before it could {action}.", log);
    }

    private void EnsureSuccess(Outcome outcome, string step)
    {
        if (outcome.Status != Outcome.Types.Status.Success)
        {
            throw new WorkerException($"{step} ended in {outcome.Status}: {outcome.Fault?.Message}", log);
        }
    }
}
