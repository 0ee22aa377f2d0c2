using Relate.Migrations;

namespace Relate;

/// <summary>The dry run of <see cref="RelateDatabase.MigrateAsync"/>.</summary>
public static class MigrationPlanning
{
    /// <summary>Works out what migrating the workspace would do, and changes nothing.</summary>
    /// <exception cref="InvalidSchemaException">The data does not fit. The records at fault are named.</exception>
    public static async Task<MigrationPlan> PlanMigrationAsync(
        this RelateDatabase database, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(database);
        var session = database.Session.UnderStoredSchema();
        await session.RequireAdminAsync("migrate a workspace", cancellationToken).ConfigureAwait(false);
        return await MigrationPlanner.PlanAsync(session, cancellationToken).ConfigureAwait(false);
    }
}
