using Microsoft.Azure.Functions.Worker;
using Microsoft.Azure.Functions.Worker.Middleware;
using Relate.Events;

namespace Relate.Functions;

/// <summary>
/// Keeps an instance's last running invocation open until the events that the instance committed are on the queue. Azure may
/// stop an instance that has no invocation, and those events would then wait for the timer.
/// </summary>
internal sealed class RelayMiddleware(PendingRelays pending, TimeProvider time) : IFunctionsWorkerMiddleware
{
    /// <summary>A reply can be waiting behind this, so a slow broker is not waited for to the end.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(5);

    private int running;

    public async Task Invoke(FunctionContext context, FunctionExecutionDelegate next)
    {
        Interlocked.Increment(ref running);
        try
        {
            await next(context);
        }
        finally
        {
            if (Interlocked.Decrement(ref running) == 0)
            {
                await pending.Relayed.WaitAsync(Patience, time).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            }
        }
    }
}
