using System.Runtime.CompilerServices;
using Relate.Storage;

namespace Relate.Events;

/// <summary>
/// Parks the commits that have events for a target (a webhook's server) which is paused or down. Each gets a row in place of
/// its queue message, so waiting costs nothing. The events stay in the log, which is not trimmed past them.
/// </summary>
internal sealed class HeldEvents(ITableStore store, EventSender sender, TimeProvider time)
{
    /// <summary>A backlog goes back on the queue at this pace, so that it floods neither the queue nor the target.</summary>
    private const int ReleasedInASecond = 50;

    /// <summary>A probe is several commits, in case the target refuses some events and would take others.</summary>
    private const int CommitsInAProbe = 3;

    public async ValueTask HoldAsync(EventMessage message, string subscriber)
    {
        await new Ledger(store, message.Workspace)
            .PutAsync(EventKeys.Held(subscriber, message.Sequence), new Entry(subscriber, message.Sequence))
            .ConfigureAwait(false);
        await WatchAsync(message.Workspace).ConfigureAwait(false);
    }

    /// <summary>Has the sweep look into a workspace, which it goes on doing while held events are to be released.</summary>
    public ValueTask WatchAsync(string workspace) =>
        WorkspaceMarks.Watches(store).MarkAsync([workspace], time.GetUtcNow() + Outbox.WatchTime);

    /// <summary>The targets that something is held for. It reads one row of each.</summary>
    public async IAsyncEnumerable<string> SubscribersAsync(
        string workspace, [EnumeratorCancellation] CancellationToken cancellationToken)
    {
        var (ledger, rest) = (new Ledger(store, workspace), KeyRange.StartingWith(EventKeys.HeldPrefix));
        while (await ledger.ScanAsync<Entry>(rest, 1, cancellationToken).FirstOrDefaultAsync(cancellationToken)
            .ConfigureAwait(false) is { Value.Subscriber: var subscriber })
        {
            yield return subscriber;
            rest = rest.AtLeast(KeyRange.EndOf(EventKeys.HeldFor(subscriber)));
        }
    }

    /// <summary>
    /// Puts up to a page of a target's commits back on the queue, oldest first. A probe, to see whether the target is back,
    /// takes only the page's last few, which are the least likely to have failed before.
    /// </summary>
    /// <remarks>A row is deleted after its message is sent, and stays if that message has been held again meanwhile.</remarks>
    public async Task ReleaseAsync(string workspace, string subscriber, bool isProbe, CancellationToken cancellationToken)
    {
        var ledger = new Ledger(store, workspace);
        var page = await ledger.ScanAsync<Entry>(EventKeys.HeldFor(subscriber), cancellationToken)
            .Take(TableLimits.PageRows).ToListAsync(cancellationToken).ConfigureAwait(false);
        var (now, firstKept) = (time.GetUtcNow(), await FirstKeptAsync(workspace, cancellationToken).ConfigureAwait(false));
        foreach (var (second, chunk) in (isProbe ? page.TakeLast(CommitsInAProbe) : page).Chunk(ReleasedInASecond).Index())
        {
            var bodies = chunk.Where(row => row.Value.Sequence >= firstKept)
                .Select(row => new EventMessage(workspace, row.Value.Sequence).ToString()).ToList();
            if (bodies.Count > 0)
            {
                await sender.SendAsync(bodies, second == 0 ? null : now.AddSeconds(second), cancellationToken)
                    .ConfigureAwait(false);
            }

            await ledger.DeleteAsync(chunk.ToAsyncEnumerable()).ConfigureAwait(false);
        }
    }

    /// <summary>
    /// The oldest commit in the log. A held commit is trimmed only when it owes nothing, for example after the webhook's events
    /// were narrowed. A message for it would be listed as a failed event.
    /// </summary>
    private async ValueTask<long> FirstKeptAsync(string workspace, CancellationToken cancellationToken) =>
        await store.ScanAsync(workspace, KeyRange.StartingWith(RowKeys.LogPrefix), 1, cancellationToken).ConfigureAwait(false)
            is { Rows: [var first, ..] } ? RowKeys.SequenceOf(first.Key) : 0;

    private sealed record Entry(string Subscriber, long Sequence);
}
