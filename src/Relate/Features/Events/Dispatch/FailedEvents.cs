using Relate.Engine;
using Relate.Storage;

namespace Relate.Events;

/// <summary>What an admin can do about a workspace's failed events.</summary>
internal sealed class FailedEvents(EventSender sender, TimeProvider time)
{
    private const int IdLength = 49;

    /// <summary>Gives the delivery a fresh set of tries.</summary>
    /// <returns>False if there is no such failed event.</returns>
    public Task<bool> ReplayAsync(Session session, string id, CancellationToken cancellationToken) =>
        ReopenAsync(session, id, replays: true, cancellationToken);

    /// <summary>Counts the delivery as done, which lets the log be trimmed past it.</summary>
    /// <returns>False if there is no such failed event.</returns>
    public Task<bool> DiscardAsync(Session session, string id, CancellationToken cancellationToken) =>
        ReopenAsync(session, id, replays: false, cancellationToken);

    /// <remarks>The failed event is deleted last, so it is still listed if the instance dies halfway.</remarks>
    private async Task<bool> ReopenAsync(Session session, string id, bool replays, CancellationToken cancellationToken)
    {
        var ledger = session.Ledger;
        if (id.Length != IdLength
            || id.AsSpan().ContainsAnyExcept(TableLimits.KeyCharacters)
            || await ledger.GetAsync<FailedEvent>(EventKeys.FailurePrefix + id, cancellationToken).ConfigureAwait(false)
                is not { Value: var failure } row)
        {
            return false;
        }

        if (failure.LeaseKey is { } key
            && await ledger.GetAsync<LeaseState>(key, cancellationToken).ConfigureAwait(false)
                is { Value.Status: not LeaseStatus.Processed })
        {
            var status = replays ? LeaseStatus.Released : LeaseStatus.Processed;
            await ledger.PutAsync(key, new LeaseState(status, "", time.GetUtcNow(), Attempts: 0)).ConfigureAwait(false);
        }

        if (replays || failure.LeaseKey is not null)
        {
            await sender.SendAsync([failure.Message], dueAt: null, cancellationToken).ConfigureAwait(false);
        }

        await ledger.TryDeleteAsync(row).ConfigureAwait(false);
        return true;
    }
}
