using Relate.Engine;
using Relate.Migrations;
using Relate.Storage;
using Relate.Users;

namespace Relate.Verification;

/// <summary>Checks all that is derived from a workspace's records against them, on one snapshot and in bounded memory.</summary>
internal static class Verifier
{
    public static ValueTask<VerifyReport> VerifyAsync(Session session, CancellationToken cancellationToken) =>
        session.UnderStoredSchema().ReadSnapshotAsync(VerifyAsync, cancellationToken);

    /// <summary>Mends the indexes, counts and counters that a report found wrong. Records are never changed.</summary>
    public static async Task RebuildAsync(Session session, VerifyReport report, CancellationToken cancellationToken)
    {
        session = session.UnderStoredSchema();

        // Counts come first, since a query does not read the indexes of an object that is said to be empty.
        foreach (var objectName in report.Miscounted)
        {
            await session.WriteAsync(work => RecountAsync(work, objectName), cancellationToken).ConfigureAwait(false);
        }

        if (report.LowCounters.ByKey.Count > 0)
        {
            await session.WriteAsync(work => report.LowCounters.RaiseCountersAsync(work.Transaction), cancellationToken)
                .ConfigureAwait(false);
        }

        foreach (var (objectName, index) in report.BrokenIndexes)
        {
            await new IndexAudit(objectName, index).RepairAsync(session, cancellationToken).ConfigureAwait(false);
        }
    }

    private static async ValueTask<VerifyReport> VerifyAsync(UnitOfWork work)
    {
        var report = new VerifyReport();
        foreach (var stored in work.Catalog.Stored.Objects.Values.Concat(work.SystemObjects.Values))
        {
            await VerifyAsync(work, stored, report).ConfigureAwait(false);
        }

        // Shared addresses are found through an index of the users, so they are looked for once those indexes are sound.
        var users = User.Schema.Name;
        if (!report.Miscounted.Contains(users) && !report.BrokenIndexes.Exists(broken => broken.Object == users))
        {
            var shared = new UserAddresses(work.SystemRecords).DescribeSharedAsync(work.Limits);
            await foreach (var fault in shared.ConfigureAwait(false))
            {
                report.Add(users, [fault]);
            }
        }

        return report;
    }

    /// <summary>
    /// Compares digests first, so that a sound index costs one scan, and looks for the rows only if they differ.
    /// </summary>
    private static async ValueTask VerifyAsync(UnitOfWork work, StoredObject stored, VerifyReport report)
    {
        var name = stored.Schema.Name;
        var expected = stored.Indexes.Where(index => index.IsReady).ToDictionary(index => index, _ => new RowDigest());
        var count = 0L;
        await foreach (var records in work.UncheckedRows.ScanAsync(name).Chunk(TableLimits.BatchRows).ConfigureAwait(false))
        {
            count += records.Length;
            report.Add(name, await FamilyKeys.FindSharedIdsAsync(work.Table, stored.Schema, records).ConfigureAwait(false));
            await CounterAudit.CheckAsync(work.Transaction, stored.Schema, records, report).ConfigureAwait(false);
            var refs = DanglingRefs.EnforcedIn(stored);
            report.Add(name, await DanglingRefs.FindAsync(work.Table, refs, records).ConfigureAwait(false));
            foreach (var (index, digest) in expected)
            {
                Array.ForEach(records, record => digest.Add(index.KeysOf(record), index.RowOf(record)));
                report.Add(name, await FamilyKeys.FindSharedKeysAsync(work.Table, name, index, records).ConfigureAwait(false));
            }
        }

        report.Records += count;
        if (work.Transaction.Count(name) is var stated && stated != count)
        {
            report.Miscounted.Add(name);
            report.Add(name, [$"The count is {stated}, and there are {count} records."]);
        }

        foreach (var (index, digest) in expected)
        {
            await VerifyAsync(work, name, index, digest, report).ConfigureAwait(false);
        }
    }

    private static async ValueTask VerifyAsync(
        UnitOfWork work, string objectName, StoredIndex index, RowDigest expected, VerifyReport report)
    {
        var actual = new RowDigest();
        await foreach (var row in work.Transaction.ScanAllAsync(KeyRange.StartingWith(index.Prefix)).ConfigureAwait(false))
        {
            actual.Add(index.IsBlankKey(row.Key) ? [] : [row.Key], row.Value);
            report.IndexRows++;
        }

        if (actual.Sum != expected.Sum)
        {
            report.BrokenIndexes.Add((objectName, index));
            await new IndexAudit(objectName, index).ReportAsync(work, report).ConfigureAwait(false);
        }
    }

    private static async ValueTask RecountAsync(UnitOfWork work, string objectName) =>
        work.Transaction.Recount(
            objectName, await work.UncheckedRows.ScanAsync(objectName).LongCountAsync().ConfigureAwait(false));
}
