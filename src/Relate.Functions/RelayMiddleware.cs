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
    /// <summary>The longest wait for the queue. It is short because an HTTP reply may be held up meanwhile.</summary>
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
