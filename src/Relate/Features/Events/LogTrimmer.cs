using System.Text.Json;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Options;
using Relate.Engine;
using Relate.Storage;

namespace Relate.Events;

/// <summary>
/// Deletes old commits from the start of the log, so what is left has no gaps. It never takes the latest commit, nor one
/// that still owes a delivery.
/// </summary>
internal sealed partial class LogTrimmer(
    Subscriptions subscriptions, EventSender sender, IOptions<HousekeepingOptions> options, ILogger<LogTrimmer> logger)
{
    public async Task RunAsync(Session session, CancellationToken cancellationToken)
    {
        var head = await session.ReadHeadAsync(cancellationToken).ConfigureAwait(false);
        var checkpoint = await Checkpoint.ReadAsync(session, cancellationToken).ConfigureAwait(false);
        var end = Math.Min(head.Sequence, checkpoint?.Value.SequenceIn(head) + 1 ?? head.Sequence);
        var range = new KeyRange(RowKeys.Log(0), RowKeys.Log(end));

        // The first read is of one row, which is all that it takes to see that nothing is old enough.
        for (var limit = 1; !range.IsEmpty; limit = TableLimits.BatchRows)
        {
            var page = await session.Workspace.Storage.Partition.ScanAsync(range, limit, session.Cost, cancellationToken)
                .ConfigureAwait(false);
            var spent = await page.Rows.ToAsyncEnumerable().TakeWhile((row, token) => IsSpentAsync(session, row, token))
                .ToListAsync(cancellationToken).ConfigureAwait(false);
            if (spent.Count == 0)
            {
                return;
            }

            await DeleteAsync(session, spent, checkpoint is not null, cancellationToken).ConfigureAwait(false);
            range = spent.Count == page.Rows.Count ? range.After(spent[^1].Key) : range.Below(range.From);
        }
    }

    /// <remarks>
    /// A large commit's parts are deleted before its log row, because only that row says where they are. The leases of its
    /// deliveries are deleted last: a commit that had lost them could be delivered again.
    /// </remarks>
    private static async Task DeleteAsync(Session session, List<Row> rows, bool hasEvents, CancellationToken cancellationToken)
    {
        var parts = from row in rows
                    let header = LogFormat.ReadHeader(row.Value)
                    from number in Enumerable.Range(0, header.Parts)
                    select RowKeys.Part(header.Id, number);
        await session.Ledger.WriteAllAsync(parts.Concat(rows.Select(row => row.Key)).Select(key => RowWrite.Delete(key)))
            .ConfigureAwait(false);
        foreach (var range in hasEvents ? EventKeys.Before(RowKeys.SequenceOf(rows[^1].Key) + 1) : [])
        {
            await session.Ledger.DeleteAsync<JsonElement>(range, _ => true, cancellationToken).ConfigureAwait(false);
        }
    }

    /// <returns>Null for a large commit that an earlier trim began to delete.</returns>
    private static async ValueTask<LogEntry?> ReadAsync(Session session, Row row, CancellationToken cancellationToken)
    {
        var sequence = RowKeys.SequenceOf(row.Key);
        return LogFormat.ReadHeader(row.Value).Parts == 0
            ? LogFormat.ReadEntry(row.Value)
            : (await session.Workspace.Storage.Log.ReadAsync(sequence, sequence, long.MaxValue, session.Cost, cancellationToken)
                .ConfigureAwait(false)).SingleOrDefault();
    }

    private async ValueTask<bool> IsSpentAsync(Session session, Row row, CancellationToken cancellationToken)
    {
        if (LogFormat.ReadHeader(row.Value).At + options.Value.KeepLogFor > session.Engine.Time.GetUtcNow())
        {
            return false;
        }

        var sequence = RowKeys.SequenceOf(row.Key);
        if (await ReadAsync(session, row, cancellationToken).ConfigureAwait(false) is not { } entry
            || !subscriptions.IsTagged(entry)
            || await session.Ledger.GetAsync<LeaseState>(EventKeys.Commit(sequence, entry.Id), cancellationToken)
                .ConfigureAwait(false) is not null)
        {
            return true;
        }

        // The commit is old and still undelivered. Queue it again: the broker may have dropped its message, or the subscriber
        // that kept failing may have been removed since.
        LogHeldBack(session.WorkspaceName, sequence);
        await sender.SendAsync(new EventMessage(session.WorkspaceName, sequence), dueAt: null, cancellationToken)
            .ConfigureAwait(false);
        return false;
    }

    [LoggerMessage(
        LogLevel.Warning,
        "The log of workspace {Workspace} is kept from commit {Sequence} on, which has an undelivered event. "
        + "If it is among the failed events, replay or discard it. If its webhook is paused, resume or delete that.")]
    private partial void LogHeldBack(string workspace, long sequence);
}
