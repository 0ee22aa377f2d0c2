using Relate.Engine;

namespace Relate.Migrations;

/// <summary>The catalog of a workspace once its pending migrations count as applied.</summary>
internal static class MigratedCatalog
{
    /// <summary>
    /// Gives new indexes to each object whose records change. Index rows hold copies of records, so all would be rewritten
    /// anyway, and a unique index that is built afresh lets two records swap their values.
    /// </summary>
    /// <param name="work">The transaction that is to store it.</param>
    /// <param name="outcome">One whose changes have been read.</param>
    /// <exception cref="InvalidSchemaException">The new schema does not fit the objects that no migration concerns.</exception>
    public static async ValueTask<Catalog> MakeAsync(UnitOfWork work, Outcome outcome)
    {
        await SchemaFit.RequireAsync(work, except: outcome.Scope.Examined).ConfigureAwait(false);
        var state = work.Catalog.Stored.Migrations;
        var applied = outcome.Scope.Pending.Select(
            migration => new AppliedMigration(migration.Name, migration.Objects, migration.IsCode));
        return SchemaAdoption.Successor(work, rebuilt: work.HasNoRecords() ? [] : outcome.Counts.Keys) with
        {
            Migrations = state with { Applied = state.Applied.AddRange(applied) },
        };
    }

    /// <summary>Stores the counters that go with the catalog, in the same transaction.</summary>
    public static async ValueTask WriteCountersAsync(UnitOfWork work, Outcome outcome)
    {
        await SequenceAdoption.RunAsync(work, migrated: outcome.Scope.Examined).ConfigureAwait(false);
        await outcome.Sequences.Highest.RaiseCountersAsync(work.Transaction).ConfigureAwait(false);
    }

    /// <summary>True if the workspace had no records of users' objects when the transaction began.</summary>
    public static bool HasNoRecords(this UnitOfWork work) =>
        work.Catalog.Stored.Objects.Keys.All(name => work.Table.CountAtStart(name) == 0);
}
