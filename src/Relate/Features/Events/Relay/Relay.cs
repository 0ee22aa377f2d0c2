using Relate.Engine;
using Relate.Storage;

namespace Relate.Events;

/// <summary>
/// Sends a message for each commit that owes a delivery, and only then moves the checkpoint past it. So a death in between
/// sends a message twice, and never loses one.
/// </summary>
internal sealed class Relay(RelateEngine engine, Subscriptions subscriptions, EventSender sender)
{
    private const int CommitsInAStep = 500;
    private const int BytesInAStep = 8 * 1024 * 1024;

    public async Task CatchUpAsync(string workspace, CancellationToken cancellationToken)
    {
        while (await StepAsync(workspace, cancellationToken).ConfigureAwait(false))
        {
            cancellationToken.ThrowIfCancellationRequested();
        }
    }

    /// <returns>True if there may be more.</returns>
    public async Task<bool> StepAsync(string workspace, CancellationToken cancellationToken)
    {
        var session = engine.Open(Caller.Trusted, workspace);
        if (await Checkpoint.ReadAsync(session, cancellationToken).ConfigureAwait(false) is not { } checkpoint)
        {
            return false;
        }

        var head = await session.ReadHeadAsync(cancellationToken).ConfigureAwait(false);
        var first = checkpoint.Value.SequenceIn(head) + 1;
        if (first > head.Sequence)
        {
            return false;
        }

        var entries = await ReadAsync(session, first, head, cancellationToken).ConfigureAwait(false);
        await SendAsync(session, first, entries, cancellationToken).ConfigureAwait(false);

        var reached = entries.Count > 0
            ? first + entries.Count - 1
            : await EndOfGapAsync(session, first, head, cancellationToken).ConfigureAwait(false);
        var moved = await session.Ledger.TrySwapAsync(checkpoint.Key, new Checkpoint(head.Epoch, reached), checkpoint.ETag)
            .ConfigureAwait(false);
        return moved is null || reached < head.Sequence;
    }

    private static async ValueTask<IReadOnlyList<LogEntry>> ReadAsync(
        Session session, long first, Head head, CancellationToken cancellationToken)
    {
        var log = session.Workspace.Storage.Log;
        var last = Math.Min(head.Sequence, first + CommitsInAStep - 1);
        var entries = await log.ReadAsync(first, last, BytesInAStep, session.Cost, cancellationToken).ConfigureAwait(false);
        return entries.Count > 0
            ? entries
            : await log.ReadAsync(first, first, long.MaxValue, session.Cost, cancellationToken).ConfigureAwait(false);
    }

    /// <summary>The last commit of a gap in the log. A restored workspace has no entries from before its backup.</summary>
    private static async ValueTask<long> EndOfGapAsync(
        Session session, long first, Head head, CancellationToken cancellationToken)
    {
        var later = new KeyRange(RowKeys.Log(first + 1), RowKeys.Log(head.Sequence + 2));
        var page = await session.Workspace.Storage.Partition.ScanAsync(later, 1, session.Cost, cancellationToken)
            .ConfigureAwait(false);
        return page.Rows is [var next, ..] ? RowKeys.SequenceOf(next.Key) - 1 : head.Sequence;
    }

    private async Task SendAsync(
        Session session, long first, IReadOnlyList<LogEntry> entries, CancellationToken cancellationToken)
    {
        var messages = new List<string>();
        var unwanted = new List<RowWrite>();
        foreach (var (index, entry) in entries.Index().Where(pair => subscriptions.IsTagged(pair.Item)))
        {
            if (await subscriptions.DeliveriesAsync(session, entry, cancellationToken).ConfigureAwait(false) is [])
            {
                unwanted.Add(
                    RowWrite.Put(EventKeys.Commit(first + index, entry.Id), Ledger.Encode(LeaseState.ProcessedAt(entry.At))));
            }
            else
            {
                messages.Add(new EventMessage(session.WorkspaceName, first + index).ToString());
            }
        }

        await session.Ledger.WriteAllAsync(unwanted).ConfigureAwait(false);
        if (messages.Count > 0)
        {
            await sender.SendAsync(messages, dueAt: null, cancellationToken).ConfigureAwait(false);
        }
    }
}
