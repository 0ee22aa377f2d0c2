using Relate.Webhooks;

namespace Relate;

/// <summary>Runs work once for each id that another system gives it, however often and wherever it arrives.</summary>
public static class DatabaseWebhooks
{
    private static readonly TimeSpan DefaultLease = TimeSpan.FromMinutes(5);
    private static readonly TimeSpan DefaultRetention = TimeSpan.FromDays(30);

    /// <summary>
    /// Runs the handler unless the id is processed or another call holds its lease. If the handler throws, the id is released.
    /// Once the lease has run out another call may take over, and this one's end is then not recorded.
    /// </summary>
    /// <param name="database">Ids are kept apart by workspace.</param>
    /// <param name="externalId">Such as <c>stripe:evt_123</c>.</param>
    /// <param name="handler">May run again if its instance dies before the id is marked as processed.</param>
    /// <param name="lease">How long other calls are kept off; five minutes by default.</param>
    /// <param name="cancellationToken">Ends the wait for the lease.</param>
    public static Task<WebhookResult<T>> WebhookAsync<T>(
        this RelateDatabase database,
        string externalId,
        Func<Task<T>> handler,
        TimeSpan? lease = null,
        CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(handler);
        return RunAsync<T>(
            database,
            externalId,
            lease,
            async _ => new(WebhookOutcome.Executed, await handler().ConfigureAwait(false)),
            cancellationToken);
    }

    /// <inheritdoc cref="WebhookAsync{T}"/>
    public static async Task<WebhookOutcome> WebhookAsync(
        this RelateDatabase database,
        string externalId,
        Func<Task> handler,
        TimeSpan? lease = null,
        CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(handler);
        var result = database.WebhookAsync(externalId, () => handler().ThenTrue(), lease, cancellationToken);
        return (await result.ConfigureAwait(false)).Outcome;
    }

    /// <summary>
    /// Like <see cref="WebhookAsync{T}"/>, but the handler is a transaction that commits together with the processed mark. So
    /// its writes happen exactly once, whatever dies and whoever takes over.
    /// </summary>
    public static Task<WebhookResult<T>> TransactWebhookAsync<T>(
        this RelateDatabase database,
        string externalId,
        Func<RelateTransaction, Task<T>> handler,
        TimeSpan? lease = null,
        CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(handler);
        return RunAsync(database, externalId, lease, held => held.TransactAsync(handler, cancellationToken), cancellationToken);
    }

    /// <inheritdoc cref="TransactWebhookAsync{T}"/>
    public static async Task<WebhookOutcome> TransactWebhookAsync(
        this RelateDatabase database,
        string externalId,
        Func<RelateTransaction, Task> handler,
        TimeSpan? lease = null,
        CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(handler);
        var result = database.TransactWebhookAsync(externalId, tx => handler(tx).ThenTrue(), lease, cancellationToken);
        return (await result.ConfigureAwait(false)).Outcome;
    }

    /// <summary>Forgets the ids that were processed before a time, by default 30 days ago. They can then run again.</summary>
    /// <returns>How many were forgotten.</returns>
    public static Task<int> CleanupWebhooksAsync(
        this RelateDatabase database, DateTimeOffset? before = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(database);
        RelateTransaction.RefuseWriteBeside(database.Session);
        var cutoff = before ?? database.Session.Engine.Time.GetUtcNow() - DefaultRetention;
        return WebhookLease.DeleteProcessedAsync(database.Session, cutoff, cancellationToken);
    }

    /// <summary>Runs the application's transaction, and marks the lease's id as processed in the same commit.</summary>
    internal static async Task<WebhookResult<T>> TransactAsync<T>(
        this WebhookLease lease, Func<RelateTransaction, Task<T>> body, CancellationToken cancellationToken)
    {
        RelateTransaction.RefuseWriteBeside(lease.Session);
        return await lease.CommitAsync(work => RelateTransaction.RunAsync(work, body), cancellationToken).ConfigureAwait(false);
    }

    private static Task<WebhookResult<T>> RunAsync<T>(
        RelateDatabase database,
        string externalId,
        TimeSpan? lease,
        Func<WebhookLease, Task<WebhookResult<T>>> run,
        CancellationToken cancellationToken)
    {
        ArgumentNullException.ThrowIfNull(database);
        ArgumentException.ThrowIfNullOrEmpty(externalId);
        ArgumentOutOfRangeException.ThrowIfLessThanOrEqual(lease ?? DefaultLease, TimeSpan.Zero, nameof(lease));
        ArgumentOutOfRangeException.ThrowIfGreaterThan(lease ?? DefaultLease, DefaultRetention, nameof(lease));
        RelateTransaction.RefuseWriteBeside(database.Session);
        return WebhookLease.RunAsync(database.Session, externalId, lease ?? DefaultLease, run, cancellationToken);
    }
}
