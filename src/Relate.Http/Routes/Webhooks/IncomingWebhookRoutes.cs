using Relate.Sdk;
using Relate.Webhooks;

[assembly: Relate.Register(typeof(Relate.Http.IncomingWebhookRoutes), Order = 190)]

namespace Relate.Http;

/// <summary>The sender is known by its signature, so the route takes no other sign-in.</summary>
internal sealed class IncomingWebhookRoutes(Inbox inbox) : IRouteGroup
{
    public void Map(ApiRoutes routes) => routes.Post(
        "/webhooks/{source}",
        new RouteInfo("webhooks", "receive", "Take a signed webhook from another system")
        {
            IsPublic = true,
            Body = new Shape.Media("application/json", "application/x-www-form-urlencoded"),
            Status = StatusCodes.Status202Accepted,
            Reply = Shape.Object(("id", Shape.Text), ("duplicate", Shape.Boolean)),
        },
        ReceiveAsync);

    private async ValueTask<Reply> ReceiveAsync(ApiCall call)
    {
        var source = call["source"];
        if (!inbox.Takes(source))
        {
            throw HttpRefusalException.NotFound($"There is no source {Quote.Text(source)} with a secret.");
        }

        var request = new WebhookRequest(name => call.Http.Request.Headers[name].ToString(), await call.ReceiveBodyAsync());
        var (webhook, isNew) = await AcceptAsync(source, request, call.Aborted);
        return Reply.Object(
            writer =>
            {
                writer.WriteString("id", webhook.ExternalId);
                writer.WriteBoolean("duplicate", !isNew);
            },
            StatusCodes.Status202Accepted);
    }

    private async Task<(StoredWebhook, bool)> AcceptAsync(string source, WebhookRequest request, CancellationToken aborted)
    {
        try
        {
            return await inbox.AcceptAsync(source, request, aborted);
        }
        catch (InvalidSignatureException error)
        {
            throw new HttpRefusalException(StatusCodes.Status401Unauthorized, error.Code, error.Message);
        }
    }
}
