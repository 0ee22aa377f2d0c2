using System.Collections.Concurrent;
using Relate.Engine;
using Relate.Storage;

namespace Relate.Migrations;

/// <summary>Decides which objects a session may use, by comparing the workspace's migrations with this instance's.</summary>
internal abstract class MigrationGate(MigrationSet known) : ISchemaGate
{
    public MigrationSet Known => known;

    /// <summary>The id of the run of migrations that the session carries out, if it does.</summary>
    public string? RunId { get; init; }

    public abstract Fence? FenceFor(CatalogView catalog);

    public virtual bool MustAdoptFirst(UnitOfWork work) => false;

    public virtual Task AdoptAsync(Session session, CancellationToken cancellationToken) => Task.CompletedTask;
}

/// <summary>
/// The gate of ordinary sessions. They adopt a new schema before anything else, and are kept from each object on which the
/// instance's migrations and the workspace's differ.
/// </summary>
internal sealed class OwnSchemaGate(MigrationSet known) : MigrationGate(known)
{
    private readonly ConcurrentDictionary<string, SharedAdoption> adoptions = [];

    public override Fence? FenceFor(CatalogView catalog) => Known.StandingOf(catalog).AroundUnsettled;

    public override bool MustAdoptFirst(UnitOfWork work) => work.Migrations.AwaitsAdoption || FreshStart.IsDue(work);

    public override Task AdoptAsync(Session session, CancellationToken cancellationToken) =>
        adoptions.GetOrAdd(session.WorkspaceName, _ => new()).AdoptAsync(session, cancellationToken);
}

/// <summary>The gate of sessions that take the stored schema as it is. Only another's migration run keeps them out.</summary>
internal sealed class StoredSchemaGate(MigrationSet known) : MigrationGate(known)
{
    public override Fence? FenceFor(CatalogView catalog) =>
        catalog.Stored.Migrations.Run?.Id == RunId ? null : Known.StandingOf(catalog).AroundRun;
}

internal static class MigrationGates
{
    extension(Session session)
    {
        public string? MigrationRunId => GateOf(session).RunId;

        /// <summary>
        /// A session for migrating, verifying or listing a workspace under whatever schema it has. It adopts nothing, and
        /// runs no hooks and sends no events, since a migration changes the shape of records and not what they say. It takes
        /// no share of a request's memory, because many requests may wait for it and it may outlive them.
        /// </summary>
        /// <param name="runId">Set for the one session that may touch the objects which that run holds.</param>
        public Session UnderStoredSchema(string? runId = null) => session with
        {
            Gate = new StoredSchemaGate(GateOf(session).Known) { RunId = runId },
            Steps = session.Engine.Steps.Silent,
            Memory = null,
        };
    }

    extension(UnitOfWork work)
    {
        /// <summary>How the workspace's migrations compare with this instance's.</summary>
        public MigrationStanding Migrations => GateOf(work.Session).Known.StandingOf(work.Catalog);
    }

    private static MigrationGate GateOf(Session session) => (MigrationGate)session.Gate;
}
