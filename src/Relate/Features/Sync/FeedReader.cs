using Relate.Engine;
using Relate.Storage;

namespace Relate.Sync;

/// <summary>Reads one page of the feed, from one state of the workspace.</summary>
internal sealed class FeedReader
{
    /// <summary>A page of large records ends here, short of its limit.</summary>
    private const int PageBytes = 4 * 1024 * 1024;

    private readonly List<FeedChange> changes = [];
    private readonly UnitOfWork work;
    private readonly LogTail tail;
    private readonly FeedView view;
    private readonly int limit;
    private FeedPosition position;
    private long bytes;

    private FeedReader(UnitOfWork work, FeedQuery query, LogPosition? remembered)
    {
        this.work = work;
        var token = query.Token;
        var firstSource = query.Since == FeedQuery.Now ? FeedPosition.AllSources : 0;
        position = token?.Position ?? new FeedPosition(Head.Sequence, Source: firstSource);
        tail = new LogTail(work, position.Sequence, remembered);
        view = new FeedView(work, query, tail);
        limit = query.Limit;
        if (token is not null && !(token.IsSignedFor(Head.Epoch, view.Fingerprint) && position.Sequence <= Head.Sequence))
        {
            throw new SyncExpiredException(
                "This token is for another caller, workspace or choice of objects, or predates a change of roles or schema.");
        }
    }

    private Head Head => work.Transaction.Start.Head;

    private bool IsFull => changes.Count >= limit || bytes >= PageBytes;

    /// <param name="work">A snapshot.</param>
    /// <param name="query">What to read.</param>
    /// <param name="remembered">The position at which the reader has been waiting, if any.</param>
    public static async ValueTask<FeedPage> ReadAsync(UnitOfWork work, FeedQuery query, LogPosition? remembered)
    {
        var reader = new FeedReader(work, query, remembered);
        await reader.FollowLogAsync().ConfigureAwait(false);
        await reader.ReadCurrentRecordsAsync().ConfigureAwait(false);

        // With the caller's user and roles in the cache, checking them again after each commit costs no storage call.
        work.Transaction.ShareReads();
        return reader.ToPage();
    }

    private async ValueTask FollowLogAsync()
    {
        var (meanings, gaps) = (new CommitChanges(work, view), new AccessGaps(work.Access.Policy, work.Transaction));
        await foreach (var (sequence, commit) in tail.ReadSomeAsync().ConfigureAwait(false))
        {
            foreach (var row in commit.Transactions.SelectMany(transaction => transaction.Changes).Skip(position.Rows))
            {
                await gaps.CheckAsync(row).ConfigureAwait(false);
                var meaning = await meanings.OfAsync(row, position).ConfigureAwait(false);
                if (meaning.Count > 0 && IsFull)
                {
                    return;
                }

                Add(meaning);
                position = position with { Rows = position.Rows + 1 };
            }

            position = position with { Sequence = sequence, Rows = 0 };
        }
    }

    /// <summary>Records are read as of the head, so the reader must have followed the log that far.</summary>
    private async ValueTask ReadCurrentRecordsAsync()
    {
        while (position.Sequence == Head.Sequence && !position.HasAllRecords)
        {
            if (position.Source == view.Sources.Count)
            {
                position = position with { Source = FeedPosition.AllSources };
            }
            else if (!IsFull && await ReadToEndAsync(view.Sources[position.Source]).ConfigureAwait(false))
            {
                position = position with { Source = position.Source + 1, LastId = "" };
            }
            else
            {
                return;
            }
        }
    }

    /// <returns>False if the page filled up first.</returns>
    private async ValueTask<bool> ReadToEndAsync(FeedSource source)
    {
        var query = source.Current with { Order = Ordering.ById, Limit = limit - changes.Count };
        var cursor = position.LastId.Length == 0 ? null : Cursor.Write(work.Table, query, new Position([], position.LastId));
        var maxBytes = Math.Min(PageBytes, work.Limits.MaxReplyBytes);
        var page = await work.UncheckedRows.PageAsync(query with { Cursor = cursor, MaxBytes = maxBytes }).ConfigureAwait(false);
        foreach (var record in page.Records)
        {
            if (IsFull)
            {
                return false;
            }

            Add([new FeedChange(source.Name, record.Id, source.Show(record))]);
            position = position with { LastId = record.Id };
        }

        return page.NextCursor is null;
    }

    private void Add(IReadOnlyList<FeedChange> more)
    {
        changes.AddRange(more);
        bytes += more.Sum(change => (long)(change.Record?.Length ?? 0));
    }

    private FeedPage ToPage() =>
        new(changes, FeedToken.Sign(position, Head.Epoch, view.Fingerprint).ToString(), !position.IsCaughtUpWith(Head.Sequence));
}
