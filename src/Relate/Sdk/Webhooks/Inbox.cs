using System.Text;
using System.Text.Json;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Options;
using Relate.Engine;
using Relate.Events;
using Relate.Storage;
using Relate.Webhooks;
using Relate.Workspaces;

namespace Relate.Sdk;

/// <summary>
/// Takes incoming webhooks. Each is committed as a receipt (see <see cref="Receipts"/>), with its body in the transaction's tag
/// in the log. From there it is queued, retried and listed as failed like any other event.
/// </summary>
internal sealed class Inbox : ISubscribers
{
    private readonly Dictionary<string, WebhookSource> sources = [];
    private readonly WebhookOptions settings;
    private readonly IServiceScopeFactory scopes;
    private readonly RelateEngine engine;
    private readonly Outbox outbox;

    public Inbox(
        IEnumerable<WebhookSource> sources,
        IOptions<WebhookOptions> options,
        IServiceScopeFactory scopes,
        RelateEngine engine,
        Outbox outbox)
    {
        settings = options.Value;
        this.scopes = scopes;
        this.engine = engine;
        this.outbox = outbox;
        foreach (var source in sources)
        {
            if (!this.sources.TryAdd(source.Name, source))
            {
                throw new InvalidOperationException($"The webhook source {Quote.Text(source.Name)} is added twice.");
            }

            if (SettingsOf(source.Name)?.Secrets.All(source.Scheme.IsSecret) is false)
            {
                throw new InvalidOperationException(
                    $"A secret in {WebhookOptions.Section}:Sources:{source.Name} is not whsec_ followed by base64.");
            }
        }
    }

    public string Tag => "inbox";

    /// <summary>Whether there is such a source, and it has a secret.</summary>
    public bool Takes(string source) => sources.ContainsKey(source) && SettingsOf(source)?.Secrets.Any() is true;

    /// <summary>Stores a webhook for its handler, unless its external id has been stored before.</summary>
    /// <exception cref="InvalidSignatureException">It is not the source's, or is too old.</exception>
    public async Task<(StoredWebhook Webhook, bool IsNew)> AcceptAsync(
        string source, WebhookRequest request, CancellationToken cancellationToken)
    {
        var (scheme, options) = (sources[source].Scheme, SettingsOf(source)!);
        scheme.Verify(request, options.Secrets, engine.Time.GetUtcNow(), settings.Tolerance);
        var (externalId, type) = scheme.Identify(request);
        var webhook = new StoredWebhook(source, externalId, type, request.Body);
        var tag = Encoding.UTF8.GetString(Ledger.Encode(webhook));

        var session = await engine.OpenCheckedAsync(Caller.Trusted, options.Workspace, cancellationToken).ConfigureAwait(false);
        return (webhook, await session.WriteAsync(StoreAsync, cancellationToken).ConfigureAwait(false));

        async ValueTask<bool> StoreAsync(UnitOfWork work)
        {
            var receipt = Receipts.Received(work.Transaction.Start.Head.Epoch, webhook.QualifiedId());
            if (!await Receipts.TryAddAsync(work.SystemRecords, receipt).ConfigureAwait(false))
            {
                return false;
            }

            await outbox.PostAsync(work, Tag, tag).ConfigureAwait(false);
            return true;
        }
    }

    public ValueTask<IEnumerable<Delivery>> DeliveriesAsync(TaggedTransaction transaction, CancellationToken cancellationToken)
    {
        var webhook = JsonSerializer.Deserialize<StoredWebhook>(transaction.Tag, JsonSerializerOptions.Web)!;
        var delivery = new Delivery(
            $"evt_{EventKeys.Digest(webhook.QualifiedId())}",
            Quote.Shorten(webhook.Type ?? "webhook"),
            webhook.ExternalId,
            $"source:{webhook.Source}",
            (attempt, token) => HandleAsync(transaction.Session, webhook, attempt, token));
        return new([delivery]);
    }

    private WebhookSourceOptions? SettingsOf(string source) => settings.Sources.TryGetValue(source, out var found) ? found : null;

    private async Task HandleAsync(Session session, StoredWebhook webhook, int attempt, CancellationToken cancellationToken)
    {
        // The sender has had its 2xx and will not send again, so a missing handler is a failure to retry.
        var source = sources.GetValueOrDefault(webhook.Source)
            ?? throw new InvalidOperationException($"This application has no webhook source {Quote.Text(webhook.Source)}.");
        var result = await WebhookLease.RunAsync(session, webhook.QualifiedId(), Lease.Short, RunAsync, cancellationToken)
            .ConfigureAwait(false);
        if (result.Outcome == WebhookOutcome.Processing)
        {
            throw new InvalidOperationException("Another handler holds the lease for its external id.");
        }

        async Task<WebhookResult<bool>> RunAsync(WebhookLease held)
        {
            var scope = scopes.CreateAsyncScope();
            await using (scope.ConfigureAwait(false))
            {
                var incoming = new IncomingWebhook(webhook, held, attempt, scope.ServiceProvider);
                await held.Lease.KeepAliveAsync(token => source.HandleAsync(incoming, token).WaitAsync(token), cancellationToken)
                    .ConfigureAwait(false);
                return incoming.Commit is { IsFaulted: false } commit
                    ? await commit.ConfigureAwait(false)
                    : new(WebhookOutcome.Executed);
            }
        }
    }
}
