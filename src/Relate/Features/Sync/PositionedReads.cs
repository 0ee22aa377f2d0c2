using Relate.Access;
using Relate.Engine;
using Relate.Storage;

namespace Relate.Sync;

internal static class PositionedReads
{
    /// <summary>
    /// Reads a snapshot at a position that the caller has just learned from the head. Unlike the session's own reads it checks
    /// the head only after a read of the store, so one that the cache can answer costs nothing.
    /// </summary>
    public static async ValueTask<T> ReadAtAsync<T>(
        this Session session, LogPosition position, Func<UnitOfWork, ValueTask<T>> read, CancellationToken cancellationToken)
    {
        var storage = session.Workspace.Storage;
        var transaction = new Transaction(storage, position, TransactionMode.Snapshot, session.Cost, cancellationToken);
        try
        {
            var work = await UnitOfWork.BeginAsync(session, transaction).ConfigureAwait(false);
            if (!work.Catalog.AwaitsAdoption)
            {
                var result = await read(work).ConfigureAwait(false);
                transaction.ShareReads();
                return result;
            }
        }
        catch (Exception error) when (error is StaleReadException or FirstSignInException)
        {
            // The session deals with a gap in the history and with a new user, as it does with a schema to adopt.
        }

        return await session.ReadSnapshotAsync(read, cancellationToken).ConfigureAwait(false);
    }
}
