using Relate.Engine;
using Relate.Model;
using Relate.Storage;

namespace Relate.Migrations;

/// <summary>
/// Runs the migrations of a workspace that has no records, unasked and in the one commit that adopts the schema. They have
/// nothing to change there, but the records that they create go through the later steps like any others.
/// </summary>
internal static class FreshStart
{
    public static bool IsDue(UnitOfWork work) => work.Migrations.CanStart && work.HasNoRecords();

    public static async ValueTask RunAsync(UnitOfWork work)
    {
        // Reading the counts makes this transaction run again if another creates a record first.
        foreach (var name in work.Catalog.Stored.Objects.Keys)
        {
            work.Transaction.Count(name);
        }

        var outcome = new Outcome(work, range => work.Transaction.ScanAllAsync(range));
        var changes = await outcome.ChangesAsync().ToListAsync().ConfigureAwait(false);
        var catalog = await MigratedCatalog.MakeAsync(work, outcome).ConfigureAwait(false);
        await MigratedCatalog.WriteCountersAsync(work, outcome).ConfigureAwait(false);
        work.Catalog.Replace(work.Transaction, catalog);
        foreach (var change in changes)
        {
            await StagedRows.PlaceAsync(work, change).ConfigureAwait(false);
            foreach (var index in catalog.Objects.GetValueOrDefault(change.Key.Object)?.Indexes ?? [])
            {
                var record = new StoredRecord(change.Json!);
                foreach (var key in index.KeysOf(record))
                {
                    work.Transaction.Write(key, null, index.RowOf(record));
                }
            }
        }
    }
}
