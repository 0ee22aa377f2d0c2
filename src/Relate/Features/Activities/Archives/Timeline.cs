using Relate.Engine;
using Relate.Model;
using Relate.Storage;

namespace Relate.Activities;

/// <summary>
/// Answers a query for activities from the table and the archives together. It opens only the archives that may hold a
/// match and whose times reach the page; back-dated activities make those times overlap, so all is merged by order.
/// </summary>
internal sealed class Timeline(UnitOfWork work, IBlobStore blobs, ActivityFilter filter)
{
    private const int MostArchivesAtOnce = 8;

    private int matchesRead;

    /// <summary>Latest first. The records are read with <see cref="Activity"/>.</summary>
    public async ValueTask<RecordPage> PageAsync(Paging paging)
    {
        var query = new ActivityStore(work).QueryFor(filter).Paged(paging);
        if (query.Limit == 0 || work.Transaction.Count(Archive.Schema.Name) == 0)
        {
            return await work.SystemRecords.PageAsync(query).ConfigureAwait(false);
        }

        // Those to skip, the page, and one more that shows whether any follow.
        var wanted = (int)Math.Min((long)query.Offset + query.Limit + 1, int.MaxValue - 1);
        var uncut = query with { Offset = 0, Limit = wanted, MaxBytes = long.MaxValue };
        var live = await work.SystemRecords.PageAsync(uncut).ConfigureAwait(false);
        var first = await MergeArchivesAsync(query, [.. live.Records], wanted).ConfigureAwait(false);
        var page = first.Skip(query.Offset).Take(query.Limit).ToList();
        var next = first.Count == wanted ? Cursor.Write(work.Table, query, query.Order.PositionOf(page[^1])) : null;
        return new RecordPage(page, next);
    }

    public async ValueTask<long> CountAsync()
    {
        var query = new ActivityStore(work).QueryFor(filter);
        var count = await work.SystemRecords.CountAsync(query).ConfigureAwait(false);
        await foreach (var archive in ArchivesAsync().Where(MayHold).ConfigureAwait(false))
        {
            var isWhollyWanted = filter is { Subject: null, Type: null } && !(archive.Newest >= filter.Before)
                && query.Sieve is null;
            count += isWhollyWanted
                ? archive.Moved
                : (await ReadAsync(archive, query, _ => true, int.MaxValue).ConfigureAwait(false)).Count;
        }

        return count;
    }

    private async ValueTask<List<StoredRecord>> MergeArchivesAsync(Query query, List<StoredRecord> first, int wanted)
    {
        var after = await Cursor.ReadAsync(work.Table, query).ConfigureAwait(false);
        var order = query.Order;
        var reachable = ArchivesAsync()
            .TakeWhile(archive => first.Count < wanted || archive.Newest >= first[^1][Activity.OccurredAtField].Date)
            .Where(archive => !(archive.Oldest > after?.Values[0].Date) && MayHold(archive));

        // A page usually comes from one archive, but one record's history can span many. So read 1, then 2, 4 and 8 at once.
        var wave = new List<Archive>();
        var width = 1;
        await foreach (var archive in reachable.ConfigureAwait(false))
        {
            wave.Add(archive);
            if (wave.Count == width)
            {
                await MergeWaveAsync().ConfigureAwait(false);
            }
        }

        await MergeWaveAsync().ConfigureAwait(false);
        return first;

        async ValueTask MergeWaveAsync()
        {
            var found = await wave.ReadEachAsync(archive => ReadAsync(archive, query, IsAhead, wanted)).ConfigureAwait(false);
            first = [.. first.Concat(found.SelectMany(records => records)).OrderBy(order.PositionOf, order).Take(wanted)];
            width = Math.Min(width * 2, MostArchivesAtOnce);
            wave.Clear();
        }

        bool IsAhead(StoredRecord record) => after is null || order.Compare(order.PositionOf(record), after) > 0;
    }

    private bool MayHold(Archive archive) => archive.MayHold(filter, work.Schema);

    /// <summary>Every archive, by its latest activity.</summary>
    private async IAsyncEnumerable<Archive> ArchivesAsync()
    {
        var query = new Query(Archive.Schema, Filter.All) { Order = Archive.Order, Limit = 1 };
        for (var cursor = ""; cursor is not null; query = query with { Limit = Query.DefaultLimit })
        {
            var page = await work.SystemRecords.PageAsync(query with { Cursor = cursor }).ConfigureAwait(false);
            foreach (var record in page.Records)
            {
                yield return new Archive(record);
            }

            cursor = page.NextCursor;
        }
    }

    /// <summary>An archive's first matches that the caller may see.</summary>
    private async ValueTask<List<StoredRecord>> ReadAsync(
        Archive archive, Query query, Func<StoredRecord, bool> isAhead, int wanted)
    {
        // Count the read before making it. A transaction that has read storage checks the head again, even if this throws.
        work.Transaction.Cost.Add(1, 0);
        var lines = await ArchiveFile.ReadAsync(blobs, work.WorkspaceName, archive, work.Transaction.CancellationToken)
            .ConfigureAwait(false);
        work.Transaction.Cost.Add(0, lines.Count);

        var seen = new List<StoredRecord>();
        var matches = archive.AsOfNow(lines.Take(archive.Moved)).Where(line => query.Filter.Matches(line) && isAhead(line));
        foreach (var some in matches.Chunk(Transaction.ReadWidth).TakeWhile(_ => seen.Count < wanted))
        {
            if (Interlocked.Add(ref matchesRead, some.Length) > work.Limits.MaxScannedRows)
            {
                throw new LimitExceededException(
                    nameof(RelateLimits.MaxScannedRows),
                    "This would read too many archived activities. Narrow it by record, type or date, and page by cursor");
            }

            var passes = await some.ReadEachAsync(query.Sieve ?? (_ => new(true))).ConfigureAwait(false);
            seen.AddRange(some.Where((_, index) => passes[index]));
        }

        return seen;
    }
}
