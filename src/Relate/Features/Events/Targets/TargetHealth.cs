using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Options;
using Relate.Storage;

namespace Relate.Events;

/// <summary>
/// Keeps the <see cref="TargetState"/> of each server that events are posted to, in the store, so that every instance
/// leaves it alone when one has been told to. It also decides when the target's <see cref="HeldEvents"/> are let go.
/// </summary>
internal sealed partial class TargetHealth(
    ITableStore store, HeldEvents held, TimeProvider time, IOptions<EventOptions> options, ILogger<TargetHealth> logger)
{
    /// <returns>Null if the target is healthy.</returns>
    public ValueTask<LedgerRow<TargetState>?> ReadAsync(
        string workspace, string subscriber, CancellationToken cancellationToken) =>
        new Ledger(store, workspace).GetAsync<TargetState>(EventKeys.TargetPrefix + subscriber, cancellationToken);

    /// <summary>The targets that are not healthy, by subscriber.</summary>
    public ValueTask<Dictionary<string, TargetState>> ListAsync(string workspace, CancellationToken cancellationToken) =>
        new Ledger(store, workspace).ScanAsync<TargetState>(EventKeys.TargetPrefix, cancellationToken).ToDictionaryAsync(
            row => row.Key[EventKeys.TargetPrefix.Length..], row => row.Value, cancellationToken: cancellationToken);

    /// <summary>Counts a call to a target.</summary>
    /// <param name="workspace">The target's workspace.</param>
    /// <param name="subscriber">Names the target.</param>
    /// <param name="known">The target's row as it was before the call.</param>
    /// <param name="error">Why the call failed, or null if it succeeded.</param>
    /// <returns>How the target stands afterwards, which is null for a healthy one.</returns>
    public async ValueTask<TargetState?> NoteAsync(
        string workspace, string subscriber, LedgerRow<TargetState>? known, TargetException? error)
    {
        var (ledger, key) = (new Ledger(store, workspace), EventKeys.TargetPrefix + subscriber);
        for (; ; known = await ledger.GetAsync<TargetState>(key, CancellationToken.None).ConfigureAwait(false))
        {
            var now = time.GetUtcNow();
            var next = error is null
                ? known?.Value.AfterSuccess(now)
                : (known?.Value ?? new TargetState(0, now, "")).AfterFailure(error, now, options.Value);
            if (next == known?.Value)
            {
                return next;
            }

            if (next is null && await ledger.TryDeleteAsync(known!).ConfigureAwait(false))
            {
                return null;
            }

            if (next is not null && await ledger.TrySwapAsync(key, next, known?.ETag).ConfigureAwait(false) is not null)
            {
                if (next.PausedAt is not null)
                {
                    LogPaused(subscriber, workspace, next.Error);
                }

                return next;
            }
        }
    }

    /// <summary>Forgets a target's failures, ends its pause or wait, and starts on what was held for it.</summary>
    /// <remarks>The watch comes first, so that the sweep releases the rest even if this instance dies halfway.</remarks>
    public async Task ResumeAsync(string workspace, string subscriber, CancellationToken cancellationToken)
    {
        if (await ReadAsync(workspace, subscriber, cancellationToken).ConfigureAwait(false) is { } row)
        {
            await held.WatchAsync(workspace).ConfigureAwait(false);
            await new Ledger(store, workspace).TryWriteAsync(RowWrite.Delete(row.Key)).ConfigureAwait(false);
            await held.ReleaseAsync(workspace, subscriber, isProbe: false, cancellationToken).ConfigureAwait(false);
        }
    }

    /// <summary>Releases held events to each target whose wait is over. One that is down gets only a few, as a probe.</summary>
    /// <returns>True if the workspace needs another look. A paused target does not, since resuming it asks for one.</returns>
    public async Task<bool> ReleaseDueAsync(string workspace, CancellationToken cancellationToken)
    {
        var needsAnotherLook = false;
        await foreach (var subscriber in held.SubscribersAsync(workspace, cancellationToken).ConfigureAwait(false))
        {
            var state = (await ReadAsync(workspace, subscriber, cancellationToken).ConfigureAwait(false))?.Value;
            needsAnotherLook |= state?.PausedAt is null;
            if (state?.IsOpenAt(time.GetUtcNow()) ?? true)
            {
                await held.ReleaseAsync(workspace, subscriber, state?.IsDown is true, cancellationToken).ConfigureAwait(false);
            }
        }

        return needsAnotherLook;
    }

    /// <summary>Marks a workspace for the sweep if it has held events, in case the earlier mark was lost.</summary>
    public async Task WatchIfHoldingAsync(string workspace, CancellationToken cancellationToken)
    {
        if (await held.SubscribersAsync(workspace, cancellationToken).AnyAsync(cancellationToken).ConfigureAwait(false))
        {
            await held.WatchAsync(workspace).ConfigureAwait(false);
        }
    }

    [LoggerMessage(
        LogLevel.Error, "{Subscriber} in workspace {Workspace} is paused, and its events are held until it is resumed. {Reason}")]
    private partial void LogPaused(string subscriber, string workspace, string reason);
}
