using System.Buffers;
using System.Net.ServerSentEvents;
using Microsoft.AspNetCore.Http.Features;
using Relate.Sync;

namespace Relate.Http;

/// <summary>The feed as server-sent events. Each event's data is a page, and its id is that page's token.</summary>
internal sealed class EventStream(ChangeFeed feed, ApiCall call, FeedQuery query)
{
    private const string MediaType = "text/event-stream";

    /// <summary>
    /// Azure ends any request at 230 seconds, and a caller's token is checked only when a request starts. So a stream ends
    /// by itself, and the reader comes back.
    /// </summary>
    private static readonly TimeSpan Lifetime = TimeSpan.FromMinutes(3);

    public static bool IsAskedFor(HttpRequest request) => request.GetTypedHeaders().Accept
        .Any(accepted => accepted.MediaType.Equals(MediaType, StringComparison.OrdinalIgnoreCase) && accepted.Quality is not 0);

    /// <summary>Reads the first page before any header is sent, so that a refusal has its own status.</summary>
    public static async ValueTask<Reply> StartAsync(ChangeFeed feed, ApiCall call, FeedQuery query)
    {
        var first = await feed.WaitAsync(call.Session, query, TimeSpan.Zero, call.Aborted);
        return Reply.Streamed(context => new EventStream(feed, call, query).SendAsync(context, first));
    }

    private Task SendAsync(HttpContext context, FeedPage first)
    {
        context.Response.ContentType = MediaType;
        if (HttpMethods.IsHead(context.Request.Method))
        {
            return Task.CompletedTask;
        }

        context.Features.Get<IHttpResponseBodyFeature>()?.DisableBuffering();
        return SseFormatter.WriteAsync(
            EventsAsync(first), context.Response.Body, static (item, data) => data.Write(item.Data.ToJson()), call.Aborted);
    }

    /// <summary>An empty page keeps an idle connection open, and moves the reader's token along.</summary>
    private async IAsyncEnumerable<SseItem<FeedPage>> EventsAsync(FeedPage first)
    {
        var time = call.Engine.Time;
        var started = time.GetTimestamp();
        for (var page = first; page is not null; page = await NextAsync(page))
        {
            yield return new SseItem<FeedPage>(page) { EventId = page.Next };
            if (feed.IsStopping || time.GetElapsedTime(started) >= Lifetime)
            {
                yield break;
            }
        }
    }

    /// <returns>Null if the caller has lost access or the store is down. The client learns which when it reconnects.</returns>
    private async ValueTask<FeedPage?> NextAsync(FeedPage page)
    {
        try
        {
            return await feed.WaitAsync(call.Session, query with { Since = page.Next }, SyncParameters.LongestWait, call.Aborted);
        }
        catch (Exception error) when (error is RelateException or HttpRefusalException)
        {
            return null;
        }
    }
}
