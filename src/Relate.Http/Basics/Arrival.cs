using System.Diagnostics;

namespace Relate.Http;

/// <summary>
/// When a read arrived at a busy server. It then goes to the back of the thread pool's queue, so that those behind it have
/// arrived too by the time it reads the head, and can share that read. The embedded store answers too fast for reads to overlap.
/// </summary>
/// <param name="Timestamp">By <see cref="Stopwatch"/>.</param>
internal sealed record Arrival(long Timestamp)
{
    public static Task NoteAsync(HttpContext context, RequestDelegate next) =>
        HttpMethods.IsGet(context.Request.Method) && ThreadPool.PendingWorkItemCount > 0
            ? QueueAsync(context, next)
            : next(context);

    private static async Task QueueAsync(HttpContext context, RequestDelegate next)
    {
        context.Features.Set(new Arrival(Stopwatch.GetTimestamp()));
        await Task.Yield();
        await next(context);
    }
}
