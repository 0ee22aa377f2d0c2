using Relate.Engine;
using Relate.Events;
using Relate.Storage;

[assembly: Relate.Register(typeof(Relate.Http.FailedEventRoutes), Order = 210)]

namespace Relate.Http;

internal sealed class FailedEventRoutes(FailedEvents failed) : IRouteGroup
{
    private const string Tag = "events";
    private const string Path = "/admin/events/failed";
    private const string Action = "manage failed events";

    private static readonly Shape Item = Shape.Object(
        ("id", Shape.Text),
        ("error", Shape.Text),
        ("failedAt", Shape.Date),
        ("message", Shape.Text),
        ("attempts", Shape.Integer),
        ("eventId?", Shape.Text),
        ("type?", Shape.Text),
        ("subject?", Shape.Text),
        ("subscriber?", Shape.Text))
        .Called("FailedEvent")
        .Exported("FailedEvent")
        .Noted("An event that has had its last try, or a message that could not be read.");

    public void Map(ApiRoutes routes)
    {
        routes.Get(
            Path,
            new RouteInfo(Tag, "listFailed", "List the events that have had their last try, oldest first")
            {
                Parameters = LedgerPages.Parameters,
                Reply = Shape.CollectionOf(Item),
            },
            ListAsync);
        routes.Post(
            $"{Path}/{{id}}/replay",
            new RouteInfo(Tag, "replay", "Deliver a failed event again")
            {
                Status = StatusCodes.Status202Accepted,
                Reply = Shape.Ok,
            },
            call => ActAsync(call, failed.ReplayAsync, Reply.Ok with { Status = StatusCodes.Status202Accepted }));
        routes.Delete(
            $"{Path}/{{id}}",
            new RouteInfo(Tag, "discard", "Give up on a failed event") { Status = StatusCodes.Status204NoContent },
            call => ActAsync(call, failed.DiscardAsync, Reply.NoContent));
    }

    private static async ValueTask<Reply> ListAsync(ApiCall call)
    {
        await call.Session.RequireAdminAsync(Action, call.Aborted);
        return await call.PageLedgerAsync<FailedEvent>(
            EventKeys.FailurePrefix, item => Ledger.Encode(item with { LeaseKey = null }));
    }

    private static async ValueTask<Reply> ActAsync(
        ApiCall call, Func<Session, string, CancellationToken, Task<bool>> act, Reply done)
    {
        await call.Session.RequireAdminAsync(Action, call.Aborted);
        return await act(call.Session, call["id"], call.Aborted)
            ? done
            : throw HttpRefusalException.NotFound($"There is no failed event {Quote.Text(call["id"])}.", "EVENT_NOT_FOUND");
    }
}
