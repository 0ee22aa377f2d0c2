using System.Text.Json;
using Relate.Engine;
using Relate.Model;
using Relate.Storage;

namespace Relate.Verification;

/// <summary>Finds the rows by which an index differs from its records, to name them or to mend them.</summary>
internal sealed class IndexAudit(string objectName, StoredIndex index)
{
    /// <summary>
    /// Stray rows are deleted first, so that a unique row which names the wrong record is free for the right one.
    /// </summary>
    private IEnumerable<(KeyRange Range, Func<UnitOfWork, KeyedValue, ValueTask<Finding[]>> Check)> Passes =>
    [
        (KeyRange.StartingWith(index.Prefix), FindStrayAsync),
        (KeyRange.StartingWith(RowKeys.Records(objectName)), FindMissingAsync),
    ];

    public async ValueTask ReportAsync(UnitOfWork work, VerifyReport report)
    {
        foreach (var (range, check) in Passes)
        {
            await foreach (var rows in work.Transaction.ScanAllAsync(range).Chunk(CommitGroup.RowsInAStep).ConfigureAwait(false))
            {
                var findings = await rows.ReadEachAsync(row => check(work, row)).ConfigureAwait(false);
                report.Add(objectName, findings.SelectMany(found => found).Select(finding => finding.Message));
            }
        }
    }

    /// <summary>Each step checks its rows again in the transaction that mends them, so others may write meanwhile.</summary>
    public async Task RepairAsync(Session session, CancellationToken cancellationToken)
    {
        foreach (var (range, check) in Passes)
        {
            for (KeyRange? rest = range; rest is { } next;)
            {
                rest = await session.WriteAsync(work => RepairAsync(work, next, check), cancellationToken).ConfigureAwait(false);
            }
        }
    }

    private static async ValueTask<KeyRange?> RepairAsync(
        UnitOfWork work, KeyRange range, Func<UnitOfWork, KeyedValue, ValueTask<Finding[]>> check)
    {
        var page = await work.Transaction.ScanAsync(range, CommitGroup.RowsInAStep).ConfigureAwait(false);
        var findings = await page.Rows.ReadEachAsync(row => check(work, row)).ConfigureAwait(false);
        foreach (var repair in findings.SelectMany(found => found).Select(finding => finding.Repair).OfType<RowChange>())
        {
            work.Transaction.Write(repair.Key, repair.Before, repair.After);
        }

        return page.Rest;
    }

    private static string? IdIn(byte[] row)
    {
        try
        {
            return StoredIndex.TargetOf(row) ?? new StoredRecord(row).Id;
        }
        catch (Exception error) when (error is JsonException or InvalidCastException or IndexOutOfRangeException)
        {
            return null;
        }
    }

    private async ValueTask<Finding[]> FindStrayAsync(UnitOfWork work, KeyedValue row)
    {
        var record = IdIn(row.Value) is { } id
            ? await work.UncheckedRows.FindAsync(new RecordKey(objectName, id)).ConfigureAwait(false)
            : null;
        var message = $"The index {index.Definition} has a row that no record accounts for: {row.Key}";
        return index.IsBlankKey(row.Key) || (record is not null && index.KeysOf(record).Contains(row.Key))
            ? []
            : [new Finding(message, new(row.Key, row.Value, null))];
    }

    private async ValueTask<Finding[]> FindMissingAsync(UnitOfWork work, KeyedValue row)
    {
        var record = new StoredRecord(row.Value);
        var (expected, findings) = (index.RowOf(record), new List<Finding>());
        foreach (var key in index.KeysOf(record))
        {
            var found = await work.Transaction.GetAsync(key).ConfigureAwait(false);
            if (!found.AsSpan().SequenceEqual(expected))
            {
                findings.Add(index.IsUnique && found is not null
                    ? new($"{record.Id} should hold a claim of {index.Definition}, and {IdIn(found)} holds it.", Repair: null)
                    : new($"The index {index.Definition} has no current row for {record.Id}.", new(key, found, expected)));
            }
        }

        return [.. findings];
    }

    /// <param name="Message">What is wrong.</param>
    /// <param name="Repair">Null if only a change to the records can mend it.</param>
    private sealed record Finding(string Message, RowChange? Repair);
}
