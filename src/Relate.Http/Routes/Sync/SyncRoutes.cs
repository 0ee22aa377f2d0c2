using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Options;
using Relate.Sync;

[assembly: Relate.Register(typeof(Relate.Http.SyncRoutes), Order = 120)]

namespace Relate.Http;

/// <summary>The change feed: a page at once, a page when there is news, or a stream of pages.</summary>
internal sealed class SyncRoutes(IOptions<HttpApiOptions> options, TimeProvider time, IHostApplicationLifetime? lifetime = null)
    : IRouteGroup
{
    private static readonly Shape Change = Shape.Object(
        ("op", Shape.OneOf("put", "delete")),
        ("object", Shape.Text),
        ("id", Shape.Text),
        ("record?", Shape.AnyObject)).Called("SyncChange");

    private static readonly RouteInfo Info = new("sync", "read", "Read the current records, and then every change to them")
    {
        Parameters = SyncParameters.All,
        Reply = Shape.AnyOf(
            Shape.Object(("changes", Shape.ArrayOf(Change)), ("next", Shape.Text), ("more", Shape.Boolean)).Called("SyncPage"),
            new Shape.Media("text/event-stream")),
    };

    private readonly ChangeFeed feed = new(time, lifetime?.ApplicationStopping ?? CancellationToken.None);

    /// <summary>
    /// The longest wait for a change. It ends well before the request's time-out, so the reply is a page and no error.
    /// </summary>
    private readonly TimeSpan allowedWait = options.Value.RequestTimeout / 2;

    public void Map(ApiRoutes routes)
    {
        foreach (var surface in routes.RecordSurfaces)
        {
            surface.Get("/sync", Info, ReadAsync);
        }
    }

    private async ValueTask<Reply> ReadAsync(ApiCall call)
    {
        var query = SyncParameters.QueryOf(call);
        var wait = SyncParameters.WaitOf(call);
        call.Http.Response.Headers.CacheControl = "no-store";
        if (EventStream.IsAskedFor(call.Http.Request))
        {
            return await EventStream.StartAsync(feed, call, query);
        }

        var page = wait == TimeSpan.Zero
            ? await ChangeFeed.ReadAsync(call.Session, query, call.Aborted)
            : await feed.WaitAsync(call.Session, query, wait < allowedWait ? wait : allowedWait, call.Aborted);
        return Reply.Json(page.ToJson());
    }
}
