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

    /// <summary>Puts up to a page of a target's commits back on the queue, oldest first.</summary>
    public async Task ReleaseAsync(string workspace, string subscriber, CancellationToken cancellationToken)
    {
        var page = await ReadAsync(workspace, subscriber, cancellationToken).ConfigureAwait(false);
        await SendAsync(workspace, page, cancellationToken).ConfigureAwait(false);
    }

    /// <summary>Releases a few commits to see whether a target is back. Later ones are less likely to have failed.</summary>
    public async Task ProbeAsync(string workspace, string subscriber, CancellationToken cancellationToken)
    {
        var page = await ReadAsync(workspace, subscriber, cancellationToken).ConfigureAwait(false);
        await SendAsync(workspace, page.TakeLast(CommitsInAProbe), cancellationToken).ConfigureAwait(false);
    }

    private ValueTask<List<LedgerRow<Entry>>> ReadAsync(
        string workspace, string subscriber, CancellationToken cancellationToken) =>
        new Ledger(store, workspace).ScanAsync<Entry>(EventKeys.HeldFor(subscriber), cancellationToken)
            .Take(TableLimits.PageRows).ToListAsync(cancellationToken);

    /// <remarks>A row goes after its message is sent, and stays if that message has been held again meanwhile.</remarks>
    private async Task SendAsync(string workspace, IEnumerable<LedgerRow<Entry>> rows, CancellationToken cancellationToken)
    {
        var (now, firstKept) = (time.GetUtcNow(), await FirstKeptAsync(workspace, cancellationToken).ConfigureAwait(false));
        foreach (var (second, chunk) in rows.Chunk(ReleasedInASecond).Index())
        {
            var bodies = chunk.Where(row => row.Value.Sequence >= firstKept)
                .Select(row => new EventMessage(workspace, row.Value.Sequence).ToString()).ToList();
            if (bodies.Count > 0)
            {
                await sender.SendAsync(bodies, second == 0 ? null : now.AddSeconds(second), cancellationToken)
                    .ConfigureAwait(false);
            }

            await new Ledger(store, workspace).DeleteAsync(chunk.ToAsyncEnumerable()).ConfigureAwait(false);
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
