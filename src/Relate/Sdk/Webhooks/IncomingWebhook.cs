using System.Text.Json;
using Relate.Sdk;
using Relate.Webhooks;

namespace Relate;

/// <summary>A webhook whose signature was good, as its handler gets it.</summary>
public sealed class IncomingWebhook
{
    private readonly StoredWebhook stored;
    private readonly WebhookLease lease;

    internal IncomingWebhook(StoredWebhook stored, WebhookLease lease, int attempt, IServiceProvider services)
    {
        this.stored = stored;
        this.lease = lease;
        Database = new RelateDatabase(lease.Session);
        Attempt = attempt;
        Services = services;
    }

    /// <summary>The name that the source was added under.</summary>
    public string Source => stored.Source;

    /// <summary>The sender's id for the event.</summary>
    public string ExternalId => stored.ExternalId;

    /// <summary>The sender's name for the kind of event, if it gave one.</summary>
    public string? Type => stored.Type;

    /// <summary>The bytes that were signed.</summary>
    public ReadOnlyMemory<byte> Body => stored.Body;

    /// <summary>1 in the first try.</summary>
    public int Attempt { get; }

    /// <summary>The source's workspace, with nothing out of reach.</summary>
    public RelateDatabase Database { get; }

    /// <summary>A scope that lasts for this try.</summary>
    public IServiceProvider Services { get; }

    /// <summary>Parses the body.</summary>
    /// <exception cref="JsonException">It is not JSON.</exception>
    public JsonElement ReadJson() => JsonText.Parse(stored.Body);

    /// <summary>
    /// Makes the handler's writes and marks the webhook as processed, in one commit. Call it once, and last: after it, the
    /// handler is not tried again.
    /// </summary>
    public Task CommitAsync(Func<RelateTransaction, Task> body, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(body);
        if (Commit is { IsFaulted: false })
        {
            throw new InvalidOperationException("A webhook is committed once. Make all its writes in one call.");
        }

        return Commit = lease.TransactAsync(transaction => body(transaction).ThenTrue(), cancellationToken);
    }

    internal Task<WebhookResult<bool>>? Commit { get; private set; }
}
