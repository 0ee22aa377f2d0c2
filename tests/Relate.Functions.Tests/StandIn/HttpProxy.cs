using Microsoft.AspNetCore.Http;
using Relate.Functions.Tests.StandIn.Rpc;
using Yarp.ReverseProxy.Forwarder;

namespace Relate.Functions.Tests.StandIn;

/// <summary>
/// Hands a request to the worker twice over, as the real host does: through YARP, which overwrites <c>X-Forwarded-*</c>
/// with what the host itself saw, and as an invocation with the same id.
/// </summary>
internal sealed class HttpProxy(IHttpForwarder forwarder, Worker worker, HttpRoutes routes, WorkerLog log) : IDisposable
{
    /// <summary>The real host's. YARP's own 100 seconds would cut a long import short.</summary>
    private static readonly ForwarderRequestConfig Patience = new() { ActivityTimeout = TimeSpan.FromSeconds(240) };

    private readonly HttpMessageInvoker client =
        new(new SocketsHttpHandler { AllowAutoRedirect = false, UseCookies = false, UseProxy = false });

    public async Task HandleAsync(HttpContext context)
    {
        if (routes.Match(context.Request.Method, context.Request.Path) is not { } function)
        {
            context.Response.StatusCode = StatusCodes.Status404NotFound;
            return;
        }

        var invocation = function.ToInvocation(new TypedData { Http = new Rpc.Http() });
        try
        {
            invocation.TriggerMetadata.Add(await TriggerData.ReadAsync(context.Request));
        }
        catch (BadHttpRequestException refusal)
        {
            // The real host answers a body over its limit with 500, not 413.
            log.Add(refusal.Message);
            context.Response.StatusCode = StatusCodes.Status500InternalServerError;
            return;
        }

        context.Request.Headers["x-ms-invocation-id"] = invocation.InvocationId;
        var forwarding = forwarder.SendAsync(context, worker.HttpAddress!, client, Patience).AsTask();
        try
        {
            await Task.WhenAll(forwarding, worker.InvokeAsync(invocation, context.RequestAborted));
        }
        catch (WorkerException failure) when (!context.Response.HasStarted)
        {
            // The real host says nothing, which would leave a failing test with no clue.
            context.Response.Clear();
            context.Response.StatusCode = StatusCodes.Status500InternalServerError;
            await context.Response.WriteAsync(failure.Message);
        }

        if (context.GetForwarderErrorFeature() is { } error)
        {
            log.Add($"Proxying to {function.Name} failed with {error.Error}: {error.Exception?.Message}");
        }
    }

    public void Dispose() => client.Dispose();
}
