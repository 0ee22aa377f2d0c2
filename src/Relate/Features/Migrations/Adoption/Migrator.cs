using Relate.Engine;

namespace Relate.Migrations;

/// <summary>Brings a workspace up to the instance's migrations and schema, for the command, the route and the SDK.</summary>
internal static class Migrator
{
    /// <summary>Whatever was done before a cancellation or a crash stays done, and the next run carries on from there.</summary>
    /// <exception cref="InvalidSchemaException">The data does not fit the schema. The records at fault are named.</exception>
    public static async Task RunAsync(Session session, IProgress<IndexBuild>? progress, CancellationToken cancellationToken)
    {
        await MigrationRunner.RunAsync(session, report: null, cancellationToken).ConfigureAwait(false);
        await SchemaAdoption.AdoptAsync(session, evenIfOlder: true, cancellationToken).ConfigureAwait(false);
        await session.WriteAsync(IndexBuilder.RetryFailedAsync, cancellationToken).ConfigureAwait(false);
        await IndexBuilder.RunAsync(session, progress, cancellationToken).ConfigureAwait(false);

        var failed = await session.ReadAsync(IndexBuilder.PendingAsync, cancellationToken).ConfigureAwait(false);
        var faults = failed
            .SelectMany(build => build.Faults, (build, fault) => new ValidationIssue($"objects.{build.Object}", fault))
            .ToList();
        if (faults.Count > 0)
        {
            throw new InvalidSchemaException(
                "Stored records break a new constraint, which holds for new writes only. Correct them and migrate again:",
                faults);
        }
    }
}
