using Relate.Engine;
using Relate.Events;
using Relate.Storage;
using Relate.Webhooks;

[assembly: Relate.Register(typeof(Relate.Http.OutgoingWebhookRoutes), Order = 200)]

namespace Relate.Http;

internal sealed class OutgoingWebhookRoutes(TargetGuard guard, TargetHealth health, TimeProvider time) : IRouteGroup
{
    private const string Tag = "webhooks";
    private const string Path = "/admin/webhooks";
    private const string OnePath = Path + "/{id}";

    private static readonly Shape Events = Shape.Texts.Noted("Such as `deal.created` or `deal.*`.");
    private static readonly Shape Input = Shape.Object(("url", Shape.Text), ("events", Events)).Exported("WebhookInput");

    private static readonly (string, Shape)[] Fields =
    [
        ("id", Shape.Text),
        ("url", Shape.Text),
        ("events", Events),
        ("createdAt", Shape.Date),
        ("updatedAt", Shape.Date),
        ("status", Shape.OneOf("active", "waiting", "paused")
            .Noted("Events are held while it is `waiting`, which ends by itself, or `paused`, which ends with `resume`.")),
        ("failures?", Shape.Integer.Noted("How many calls have failed since the last that succeeded.")),
        ("lastError?", Shape.Text),
        ("waitingUntil?", Shape.Date),
        ("pausedAt?", Shape.Date),
    ];

    private static readonly Shape Item = Shape.Object(Fields).Called("Webhook").Exported("Webhook", extends: Input);

    private static readonly Shape Attempt = Shape.Object(
        ("eventId", Shape.Text),
        ("type", Shape.Text),
        ("attempt", Shape.Integer),
        ("at", Shape.Date),
        ("milliseconds", Shape.Integer),
        ("status?", Shape.Integer),
        ("error?", Shape.Text)).Called("WebhookDelivery").Exported("WebhookDelivery");

    public void Map(ApiRoutes routes)
    {
        routes.Get(
            Path,
            new RouteInfo(Tag, "list", "List the webhooks").Listing(Item),
            ListAsync);
        routes.Post(
            Path,
            new RouteInfo(Tag, "create", "Have changes posted to a URL. Only this reply shows the secret")
                .Creating(Input, Shape.Object([.. Fields, ("secret?", Shape.Text)])),
            CreateAsync);
        routes.Get(
            OnePath,
            new RouteInfo(Tag, "get", "Get a webhook") { Reply = Item },
            call => call.ReadAsync(async work => await ShowAsync(call, await Store(work).GetAsync(call["id"]))));
        routes.Patch(
            OnePath,
            new RouteInfo(Tag, "update", "Change a webhook's URL or events")
            {
                Body = Shape.Object(("url?", Shape.Text), ("events?", Events)),
                Reply = Item,
            },
            UpdateAsync);
        routes.Post(
            $"{OnePath}/resume",
            new RouteInfo(Tag, "resume", "End a webhook's pause or wait, and send it the events that were held") { Reply = Item },
            ResumeAsync);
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
        var reply = await call.WriteAsync(async work => Reply.Json(
            (await Store(work).CreateAsync(call.Body, secret)).ToJson(state: null, work.Now), StatusCodes.Status201Created));
        return ((JsonReply)reply).WithSecret("secret", secret);
    }

    private ValueTask<Reply> ListAsync(ApiCall call) => call.ReadAsync(async work =>
    {
        var all = Store(work).All;
        var failing = await health.ListAsync(call.Session.WorkspaceName, call.Aborted);
        return await call.PageAsync(work.SystemRecords, all, record => new OutgoingWebhook(record)
            .ToJson(failing.GetValueOrDefault(OutgoingWebhook.SubscriberOf(record.Id)), time.GetUtcNow()));
    });

    /// <remarks>Changing the URL ends a pause, since the failures were those of the old URL.</remarks>
    private ValueTask<Reply> UpdateAsync(ApiCall call) => call.WriteAsync(async work =>
    {
        var before = await Store(work).GetAsync(call["id"]);
        var webhook = await Store(work).UpdateAsync(call["id"], call.Body);
        if (webhook.Url == before.Url)
        {
            return await ShowAsync(call, webhook);
        }

        ResumeAfterCommit(work, webhook.Id);
        return Reply.Json(webhook.ToJson(state: null, work.Now));
    });

    /// <remarks>The audit entry commits first, and a failure to resume after it reaches the caller.</remarks>
    private async ValueTask<Reply> ResumeAsync(ApiCall call)
    {
        var reply = await call.WriteAsync(async work =>
            Reply.Json((await Store(work).NoteResumedAsync(call["id"])).ToJson(state: null, work.Now)));
        await health.ResumeAsync(call.Session.WorkspaceName, OutgoingWebhook.SubscriberOf(call["id"]), call.Aborted);
        return reply;
    }

    /// <remarks>Resuming a deleted webhook drops the events that were held for it, so that the log can be trimmed.</remarks>
    private ValueTask<Reply> DeleteAsync(ApiCall call) => call.WriteAsync(async work =>
    {
        await Store(work).DeleteAsync(call["id"]);
        ResumeAfterCommit(work, call["id"]);
        return Reply.NoContent;
    });

    private void ResumeAfterCommit(UnitOfWork work, string id) => work.FollowWith(
        session => health.ResumeAsync(session.WorkspaceName, OutgoingWebhook.SubscriberOf(id), CancellationToken.None));

    private async ValueTask<JsonReply> ShowAsync(ApiCall call, OutgoingWebhook webhook)
    {
        var state = await health.ReadAsync(call.Session.WorkspaceName, OutgoingWebhook.SubscriberOf(webhook.Id), call.Aborted);
        return Reply.Json(webhook.ToJson(state?.Value, time.GetUtcNow()));
    }

    private async ValueTask<Reply> ListDeliveriesAsync(ApiCall call)
    {
        var webhook = await call.Session.ReadAsync(work => Store(work).GetAsync(call["id"]), call.Aborted);
        return await call.PageLedgerAsync<DeliveryAttempt>(DeliveryAttempt.LogOf(webhook.Id), Ledger.Encode);
    }
}
