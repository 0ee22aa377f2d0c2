using Relate.Engine;
using Relate.Storage;
using Relate.Webhooks;

namespace Relate.Http;

internal sealed class OutgoingWebhookRoutes(TargetGuard guard) : IRouteGroup
{
    private const string Tag = "webhooks";
    private const string Path = "/admin/webhooks";
    private const string OnePath = Path + "/{id}";

    private static readonly Shape Events = Shape.ArrayOf(Shape.Text);

    private static readonly (string, Shape)[] Fields =
        [("id", Shape.Text), ("url", Shape.Text), ("events", Events), ("createdAt", Shape.Date), ("updatedAt", Shape.Date)];

    private static readonly Shape Item = Shape.Object(Fields).Called("Webhook");

    private static readonly Shape Attempt = Shape.Object(
        ("eventId", Shape.Text),
        ("type", Shape.Text),
        ("attempt", Shape.Integer),
        ("at", Shape.Date),
        ("milliseconds", Shape.Integer),
        ("status?", Shape.Integer),
        ("error?", Shape.Text)).Called("WebhookDelivery");

    public void Map(ApiRoutes routes)
    {
        routes.Get(
            Path,
            new RouteInfo(Tag, "list", "List the webhooks")
            {
                Parameters = Collections.Parameters,
                Reply = Shape.CollectionOf(Item),
            },
            call =>
                call.ReadAsync(work => call.PageAsync(work, Store(work).All, record => new OutgoingWebhook(record).ToJson())));
        routes.Post(
            Path,
            new RouteInfo(Tag, "create", "Have changes posted to a URL. Only this reply shows the secret")
            {
                Body = Shape.Object(("url", Shape.Text), ("events", Events)),
                Status = StatusCodes.Status201Created,
                Reply = Shape.Object([.. Fields, ("secret?", Shape.Text)]),
            },
            CreateAsync);
        routes.Get(
            OnePath,
            new RouteInfo(Tag, "get", "Get a webhook") { Reply = Item },
            call => call.ReadAsync(async work => Reply.Json((await Store(work).GetAsync(call["id"])).ToJson())));
        routes.Patch(
            OnePath,
            new RouteInfo(Tag, "update", "Change a webhook's URL or events")
            {
                Body = Shape.Object(("url?", Shape.Text), ("events?", Events)),
                Reply = Item,
            },
            call => call.WriteAsync(async work => Reply.Json((await Store(work).UpdateAsync(call["id"], call.Body)).ToJson())));
        routes.Delete(
            OnePath,
            new RouteInfo(Tag, "delete", "Delete a webhook and what it is owed") { Status = StatusCodes.Status204NoContent },
            DeleteAsync);
        routes.Get(
            $"{OnePath}/deliveries",
            new RouteInfo(Tag, "deliveries", "List the tries at calling a webhook, latest first")
            {
                Parameters = LedgerPages.Parameters,
                Reply = Shape.CollectionOf(Attempt),
            },
            ListDeliveriesAsync);
    }

    private OutgoingWebhookStore Store(UnitOfWork work) => new(work, guard);

    private async ValueTask<Reply> CreateAsync(ApiCall call)
    {
        var secret = StandardScheme.NewSecret();
        var reply = await call.WriteAsync(async work =>
            Reply.Json((await Store(work).CreateAsync(call.Body, secret)).ToJson(), StatusCodes.Status201Created));
        return ((JsonReply)reply).WithSecret("secret", secret);
    }

    private ValueTask<Reply> DeleteAsync(ApiCall call) => call.WriteAsync(async work =>
    {
        await Store(work).DeleteAsync(call["id"]);
        return Reply.NoContent;
    });

    private async ValueTask<Reply> ListDeliveriesAsync(ApiCall call)
    {
        var webhook = await call.Session.ReadAsync(work => Store(work).GetAsync(call["id"]), call.Aborted);
        return await call.PageLedgerAsync<DeliveryAttempt>(DeliveryAttempt.LogOf(webhook.Id), Ledger.Encode);
    }
}
