using Relate.Engine;
using Relate.Events;
using Relate.Storage;

namespace Relate.Webhooks;

/// <summary>The lease on an external id, while a handler holds it.</summary>
internal sealed class WebhookLease(Session session, string receiptId, Lease lease)
{
    private const string Prefix = "lease!";

    public Lease Lease => lease;

    public Session Session => session;

    public static async Task<WebhookResult<T>> RunAsync<T>(
        Session session,
        string externalId,
        TimeSpan term,
        Func<WebhookLease, Task<WebhookResult<T>>> run,
        CancellationToken cancellationToken)
    {
        var (key, time) = (Prefix + EventKeys.Digest(externalId), session.Engine.Time);
        var (lease, state) = await Lease.TakeAsync(session.Ledger, key, known: null, term, time, cancellationToken)
            .ConfigureAwait(false);
        if (lease is null)
        {
            return new(state.Status == LeaseStatus.Processed ? WebhookOutcome.Processed : WebhookOutcome.Processing);
        }

        var held = new WebhookLease(session, Receipts.Processed(externalId), lease);
        WebhookResult<T> result;
        try
        {
            // An earlier try may have committed, and died before it could say so here.
            result = lease.Attempt > 1 && await session.ReadAsync(held.IsCommittedAsync, cancellationToken).ConfigureAwait(false)
                ? new(WebhookOutcome.Processed)
                : await run(held).ConfigureAwait(false);
        }
        catch
        {
            await held.ReleaseAsync().ConfigureAwait(false);
            throw;
        }

        await lease.SetAsync(LeaseStatus.Processed, time.GetUtcNow()).ConfigureAwait(false);
        return result;
    }

    /// <returns>How many ids were forgotten.</returns>
    public static async Task<int> DeleteProcessedAsync(
        Session session, DateTimeOffset before, CancellationToken cancellationToken)
    {
        await Receipts.DeleteBeforeAsync(session, before, cancellationToken).ConfigureAwait(false);
        return await session.Ledger.DeleteAsync<LeaseState>(
            KeyRange.StartingWith(Prefix),
            lease => lease.Until < before && lease.Status == LeaseStatus.Processed,
            cancellationToken).ConfigureAwait(false);
    }

    /// <summary>Forgets the old ids however they ended, in a pass that can be cut short and resumed.</summary>
    public static async Task ExpireAsync(Session session, DateTimeOffset before, CancellationToken cancellationToken)
    {
        await Receipts.DeleteBeforeAsync(session, before, cancellationToken).ConfigureAwait(false);
        await session.Ledger.ExpireAsync<LeaseState>(Prefix, lease => lease.Until < before, cancellationToken)
            .ConfigureAwait(false);
    }

    /// <summary>
    /// Runs a transaction that also writes the id's receipt, so that only one such transaction ever commits. It is rolled back
    /// if the lease has passed to another handler meanwhile.
    /// </summary>
    public async Task<WebhookResult<T>> CommitAsync<T>(Func<UnitOfWork, ValueTask<T>> body, CancellationToken cancellationToken)
    {
        return await session.WriteAsync<WebhookResult<T>>(
            async work =>
            {
                if (await IsCommittedAsync(work).ConfigureAwait(false))
                {
                    return new(WebhookOutcome.Processed);
                }

                var start = work.Transaction.Writes.Savepoint;
                var value = await body(work).ConfigureAwait(false);
                if (!await Lease.IsHeldAsync(cancellationToken).ConfigureAwait(false))
                {
                    work.Transaction.Writes.RollBack(start);
                    return new(WebhookOutcome.Processing);
                }

                await Receipts.TryAddAsync(work.SystemRecords, receiptId).ConfigureAwait(false);
                return new(WebhookOutcome.Executed, value);
            },
            cancellationToken).ConfigureAwait(false);
    }

    private async ValueTask<bool> IsCommittedAsync(UnitOfWork work) =>
        await work.SystemRecords.FindAsync(Receipts.Schema, receiptId).ConfigureAwait(false) is not null;

    private async ValueTask ReleaseAsync()
    {
        try
        {
            await Lease.SetAsync(LeaseStatus.Released, session.Engine.Time.GetUtcNow()).ConfigureAwait(false);
        }
        catch (StoreUnavailableException)
        {
            // The lease runs out by itself, and the handler's error is the one that the caller needs.
        }
    }
}
