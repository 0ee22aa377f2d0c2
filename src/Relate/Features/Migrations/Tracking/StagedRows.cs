using Relate.Engine;
using Relate.Model;
using Relate.Storage;

namespace Relate.Migrations;

/// <summary>
/// The changed records of a migration run, written beside the real ones until all are known to fit. Moving one into place
/// deletes it in the same commit, so a run that resumes finds just what is left and migrates no record twice.
/// </summary>
internal static class StagedRows
{
    /// <summary>A record can go into a batch four times: its row, and in the log the staged, old and new values.</summary>
    private const int BytesInAStep = TableLimits.BatchBytes / 5;

    private static readonly byte[] Deletion = [.. "null"u8];

    public static bool IsFull(IReadOnlyCollection<StagedChange> changes) =>
        changes.Count >= CommitGroup.RowsInAStep || changes.Sum(change => change.Json?.Length ?? 0) >= BytesInAStep;

    public static void Add(Transaction transaction, IEnumerable<StagedChange> changes)
    {
        foreach (var (key, json) in changes)
        {
            transaction.Write($"{RowKeys.StagedPrefix}{key.Object}{RowKeys.Separator}{key.Id}", null, json ?? Deletion);
        }
    }

    /// <summary>Throws some away.</summary>
    /// <returns>False if there were none.</returns>
    public static async ValueTask<bool> DiscardSomeAsync(Transaction transaction)
    {
        var page = await transaction.ScanAsync(KeyRange.StartingWith(RowKeys.StagedPrefix), CommitGroup.RowsInAStep)
            .ConfigureAwait(false);
        var rows = OneBatchOf(page.Rows, _ => 1);
        rows.ForEach(row => transaction.Write(row.Key, row.Value, null));
        return rows.Count > 0;
    }

    /// <summary>Moves some into place.</summary>
    /// <returns>How many.</returns>
    public static async ValueTask<int> ApplySomeAsync(UnitOfWork work)
    {
        var page = await work.Transaction.ScanAsync(KeyRange.StartingWith(RowKeys.StagedPrefix), CommitGroup.RowsInAStep / 2)
            .ConfigureAwait(false);
        var rows = OneBatchOf(page.Rows, row => 2 + (2 * (SystemObject(work, ChangeIn(row))?.Indexes.Count ?? 0)));
        var changes = rows.ConvertAll(ChangeIn);
        await changes.ReadEachAsync(change => work.UncheckedRows.FindAsync(change.Key)).ConfigureAwait(false);
        foreach (var (row, change) in rows.Zip(changes))
        {
            work.Transaction.Write(row.Key, row.Value, null);
            await PlaceAsync(work, change).ConfigureAwait(false);
        }

        return rows.Count;
    }

    /// <summary>Writes a record's row. The engine's own objects keep their indexes, and users' objects get new ones.</summary>
    public static async ValueTask PlaceAsync(UnitOfWork work, StagedChange change)
    {
        var before = await work.UncheckedRows.FindAsync(change.Key).ConfigureAwait(false);
        if (SystemObject(work, change) is { } stored)
        {
            var after = change.Json is null ? null : new StoredRecord(change.Json);
            await IndexRows.WriteAsync(work.Table, stored, before, after).ConfigureAwait(false);
        }

        work.Transaction.Tags[MigrationState.Tag] = "true";
        work.Transaction.Write(RowKeys.Record(change.Key.Object, change.Key.Id), before?.Json, change.Json);
    }

    private static StoredObject? SystemObject(UnitOfWork work, StagedChange change) =>
        work.SystemObjects.GetValueOrDefault(change.Key.Object);

    private static StagedChange ChangeIn(KeyedValue row)
    {
        var parts = row.Key.Split(RowKeys.Separator);
        return new StagedChange(new RecordKey(parts[1], parts[2]), row.Value.AsSpan().SequenceEqual(Deletion) ? null : row.Value);
    }

    /// <summary>The first row, and as many after it as a plain batch has room for.</summary>
    private static List<KeyedValue> OneBatchOf(IReadOnlyList<KeyedValue> rows, Func<KeyedValue, int> writesFor)
    {
        var (writes, bytes) = (0, 0);
        return
        [
            .. rows.TakeWhile((row, position) =>
            {
                (writes, bytes) = (writes + writesFor(row), bytes + row.Value.Length);
                return position == 0 || (writes <= CommitGroup.RowsInAStep && bytes <= BytesInAStep);
            }),
        ];
    }
}
