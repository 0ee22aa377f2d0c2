using Relate.Storage;

namespace Relate.Engine;

/// <summary>
/// Decides what a transaction may do when the workspace's stored schema is not the one that this instance runs. A request
/// waits until the new schema has been adopted, for example, while the work of adopting it must go ahead.
/// </summary>
internal interface ISchemaGate
{
    /// <summary>The rows that a transaction may not touch under this catalog, or null if there are none.</summary>
    Fence? FenceFor(CatalogView catalog);

    /// <summary>Whether the transaction must be given up, and run again after <see cref="AdoptAsync"/>.</summary>
    bool MustAdoptFirst(UnitOfWork work);

    /// <summary>Makes this instance's schema the workspace's.</summary>
    Task AdoptAsync(Session session, CancellationToken cancellationToken);
}
