using Relate.Activities;
using Relate.Engine;
using Relate.Model;

[assembly: Relate.Register(typeof(Relate.Http.ActivityRoutes), Order = 170)]

namespace Relate.Http;

internal sealed class ActivityRoutes : IRouteGroup
{
    private const string Tag = "activities";

    private static readonly Parameter Type = new("type", Shape.Text, "Only those of this type.");
    private static readonly Parameter Before = new("before", Shape.Date, "Only those that occurred before this.");

    private static readonly Shape Item = Shape.Object(
        ("id", Shape.Text),
        ("record", RecordPaths.KeyShape),
        ("type", Shape.Text),
        ("metadata", Shape.AnyObject),
        ("occurredAt", Shape.Date),
        ("createdAt", Shape.Date)).Called("Activity").Exported("Activity");

    private static readonly Shape Input = Shape.Object(
        ("record", RecordPaths.KeyShape), ("type", Shape.Text), ("metadata?", Shape.AnyObject), ("occurredAt?", Shape.Date));

    public void Map(ApiRoutes routes)
    {
        if (!routes.IsOn(RouteGroup.Activities))
        {
            return;
        }

        routes.Get(
            "/activities", Listing("list", "List activities"), call => call.ReadAsync(work => ListAsync(call, work, null)));
        routes.Get(
            $"/activities{RecordPaths.Pattern}",
            Listing("listOfRecord", "List a record's activities"),
            call => call.ReadAsync(work => ListAsync(call, work, call.RecordInPath())));
        routes.Post(
            "/activities",
            new RouteInfo(Tag, "track", "Note something that happened to a record").Creating(Input, Item),
            TrackAsync);
    }

    private static RouteInfo Listing(string name, string summary) =>
        new RouteInfo(Tag, name, summary).Listing(Item, Type, Before);

    private static async ValueTask<Reply> ListAsync(ApiCall call, UnitOfWork work, RecordKey? record)
    {
        var before = call.Parameters.Value(Before, DateType.Instance);
        var filter = new ActivityFilter(record, call.Parameters.Text(Type), before.IsMissing ? null : before.Date);
        var timeline = new Timeline(work, call.Engine.Blobs, filter);
        var reply = call.ToReply(await timeline.PageAsync(call.Paging()), stored => new Activity(stored).ToJson());
        return reply with { Total = call.Parameters.Flag(Collections.WithTotal) ? await timeline.CountAsync() : null };
    }

    private static ValueTask<Reply> TrackAsync(ApiCall call) => call.WriteAsync(async work =>
        Reply.Json((await new ActivityStore(work).TrackAsync(call.Body)).ToJson(), StatusCodes.Status201Created));
}
