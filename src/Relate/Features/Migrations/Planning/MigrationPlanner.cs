using Relate.Engine;
using Relate.Storage;

namespace Relate.Migrations;

/// <summary>Takes every record through the pending steps on one snapshot, so it finds the faults that a real run would.</summary>
internal static class MigrationPlanner
{
    /// <exception cref="InvalidSchemaException">The data does not fit. The records at fault are named.</exception>
    public static ValueTask<MigrationPlan> PlanAsync(Session session, CancellationToken cancellationToken) =>
        session.AsTrusted().UnderStoredSchema().ReadSnapshotAsync(PlanAsync, cancellationToken);

    private static async ValueTask<MigrationPlan> PlanAsync(UnitOfWork work)
    {
        var (catalog, run) = (work.Catalog.Stored, work.Catalog.Stored.Migrations.Run);
        if (run is { IsDecided: true })
        {
            return new MigrationPlan([], new Dictionary<string, ChangeCount>(), false, IndexesOf(catalog), IsUnfinished: true);
        }

        work.Migrations.RequireNotBehind();
        var outcome = new Outcome(work, range => work.Transaction.ScanAllAsync(range));
        await outcome.ChangesAsync().LongCountAsync().ConfigureAwait(false);
        var successor = await MigratedCatalog.MakeAsync(work, outcome).ConfigureAwait(false);
        var pending = outcome.Scope.Pending
            .Select(migration => new PendingMigration(migration.Name, [.. migration.Steps.Select(step => step.Description)]));
        return new MigrationPlan([.. pending], outcome.Counts, !work.Catalog.IsCurrent, IndexesOf(successor), run is not null);
    }

    private static List<string> IndexesOf(Catalog catalog) =>
        [.. catalog.Building.Select(building => $"{building.Schema} {building.Index.Definition}")];
}
