using Relate.Model;
using Relate.Storage;

namespace Relate.Engine;

/// <summary>
/// Builds new indexes and deletes the rows of dropped ones while the workspace is in use. Each step is a small transaction that
/// also stores how far the work has come, so it can stop anywhere and several instances can do it at once.
/// </summary>
internal static class IndexBuilder
{
    /// <summary>The indexes that are not built yet.</summary>
    public static async ValueTask<IReadOnlyList<IndexBuild>> PendingAsync(UnitOfWork work) =>
        await work.Catalog.Stored.Building.ToList().ReadEachAsync(building => IndexBuild.ReadAsync(
            work.SystemRecords, building.Schema.Name, building.Index, work.Table.CountAtStart(building.Schema.Name)))
            .ConfigureAwait(false);

    /// <summary>Makes the builds that met faults start again, for when the data has been corrected.</summary>
    public static async ValueTask RetryFailedAsync(UnitOfWork work)
    {
        foreach (var build in (await PendingAsync(work).ConfigureAwait(false)).Where(build => build.HasFailed))
        {
            await IndexBuild.ForgetAsync(work.SystemRecords, build.Index.Id).ConfigureAwait(false);
        }
    }

    /// <summary>Works until nothing is left but failed builds, or until it is cancelled.</summary>
    public static async Task RunAsync(Session session, IProgress<IndexBuild>? progress, CancellationToken cancellationToken)
    {
        while (await session.WriteAsync(BuildStepAsync, cancellationToken).ConfigureAwait(false) is { } build)
        {
            progress?.Report(build);
        }

        await session.WriteInStepsAsync(DropStepAsync, cancellationToken).ConfigureAwait(false);
    }

    /// <returns>Null if there was nothing to build.</returns>
    public static async ValueTask<IndexBuild?> BuildStepAsync(UnitOfWork work)
    {
        if ((await PendingAsync(work).ConfigureAwait(false)).FirstOrDefault(build => !build.HasFailed) is not { } build)
        {
            return null;
        }

        var range = KeyRange.StartingWith(RowKeys.Records(build.Object));
        var rest = build.After is null ? range : range.After(RowKeys.Record(build.Object, build.After));
        var page = await work.Transaction.ScanAsync(rest, CommitGroup.RowsInAStep).ConfigureAwait(false);
        var records = page.Rows.Select(row => new StoredRecord(row.Value)).ToList();
        var faults = await AddAsync(work.Table, build.Index, records).ConfigureAwait(false);
        faults.AddRange(
            await FamilyKeys.FindSharedKeysAsync(work.Table, build.Object, build.Index, records).ConfigureAwait(false));

        build = build with
        {
            After = records.LastOrDefault()?.Id ?? build.After,
            Done = build.Done + records.Count,
            Faults = [.. build.Faults, .. faults],
            HasFailed = page.Rest is null && build.Faults.Count + faults.Count > 0,
        };
        if (page.Rest is not null || build.HasFailed)
        {
            await build.SaveAsync(work.SystemRecords).ConfigureAwait(false);
            return build;
        }

        await IndexBuild.ForgetAsync(work.SystemRecords, build.Index.Id).ConfigureAwait(false);
        work.Catalog.Replace(work.Transaction, work.Catalog.Stored.WithReady(build.Object, build.Index));
        return build with { Done = build.Total };
    }

    /// <returns>What is wrong with the records.</returns>
    private static async ValueTask<List<string>> AddAsync(TableView table, StoredIndex index, List<StoredRecord> records)
    {
        var members = records.SelectMany(index.KeysOf, (record, key) => (Record: record, Key: key)).ToList();
        if (index.IsUnique)
        {
            return await AddUniqueAsync(table.Transaction, index, members).ConfigureAwait(false);
        }

        // A caller's write may have made this row already. It then holds the same value, so writing it again is harmless.
        members.ForEach(member => table.Transaction.Write(member.Key, null, index.RowOf(member.Record)));
        return await DanglingRefs.FindAsync(table, DanglingRefs.EnforcedBy(index), records).ConfigureAwait(false);
    }

    private static async ValueTask<List<string>> AddUniqueAsync(
        Transaction transaction, StoredIndex index, List<(StoredRecord Record, string Key)> members)
    {
        await members.ReadEachAsync(member => transaction.GetAsync(member.Key)).ConfigureAwait(false);
        var faults = new List<string>();
        foreach (var (record, key) in members)
        {
            if (await transaction.GetAsync(key).ConfigureAwait(false) is not { } row)
            {
                transaction.Write(key, null, index.RowOf(record));
            }
            else if (StoredIndex.TargetOf(row) is var holder && holder != record.Id)
            {
                faults.Add($"{holder} and {record.Id} have the same {string.Join(" and ", index.Columns)}.");
            }
        }

        return faults;
    }

    /// <returns>False if there was nothing to drop.</returns>
    private static async ValueTask<bool> DropStepAsync(UnitOfWork work)
    {
        var catalog = work.Catalog.Stored;
        if (catalog.Dropped is not [var prefix, ..])
        {
            return false;
        }

        var page = await work.Transaction.ScanAsync(KeyRange.StartingWith(prefix), CommitGroup.RowsInAStep).ConfigureAwait(false);
        foreach (var row in page.Rows)
        {
            work.Transaction.Write(row.Key, row.Value, null);
        }

        if (page.Rest is null)
        {
            await IndexBuild.ForgetAsync(work.SystemRecords, prefix.Split(RowKeys.Separator)[2]).ConfigureAwait(false);
            work.Catalog.Replace(work.Transaction, catalog with { Dropped = catalog.Dropped.RemoveAt(0) });
        }

        return true;
    }
}
