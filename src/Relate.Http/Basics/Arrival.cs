using System.Diagnostics;

namespace Relate.Http;

/// <summary>
/// The time at which a GET reached a busy server. Every read must check the workspace's head, and any check that began after a
/// request arrived is fresh enough for it. So a GET notes the time and goes to the back of the thread pool's queue. The GETs
/// queued behind it note theirs meanwhile, and one check serves them all. Without this step the embedded store answers so fast
/// that no two reads would share a check.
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
