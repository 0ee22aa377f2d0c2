using Relate.Engine;

namespace Relate.Migrations;

/// <summary>The catalog of a workspace once its pending migrations count as applied.</summary>
internal static class MigratedCatalog
{
    /// <summary>
    /// Objects whose records change get new indexes. Their rows hold copies of records and would all be written anyway, and
    /// a new unique key does not care in which order two records swap their values.
    /// </summary>
    /// <param name="work">The transaction that is to store it.</param>
    /// <param name="outcome">One whose changes have been read.</param>
    /// <exception cref="InvalidSchemaException">The new schema does not fit the objects that no migration concerns.</exception>
    public static async ValueTask<Catalog> MakeAsync(UnitOfWork work, Outcome outcome)
    {
        await SchemaFit.RequireAsync(work, except: outcome.Scope.Examined).ConfigureAwait(false);
        var ledger = work.Catalog.Stored.Migrations;
        var applied = outcome.Scope.Pending.Select(
            migration => new AppliedMigration(migration.Name, migration.Objects, migration.IsCode));
        return SchemaAdoption.Successor(work, rebuilt: work.HasNoRecords() ? [] : outcome.Counts.Keys) with
        {
            Migrations = ledger with { Applied = ledger.Applied.AddRange(applied) },
        };
    }

    /// <summary>True if the workspace had no records of users' objects when the transaction began.</summary>
    public static bool HasNoRecords(this UnitOfWork work) =>
        work.Catalog.Stored.Objects.Keys.All(name => work.Transaction.Start.Head.Counts.GetValueOrDefault(name) == 0);
}
