using Relate.Engine;
using Relate.Model;

namespace Relate.Lists;

/// <summary>
/// Deletes the entries of deleted lists. A list can outgrow any transaction, and nothing reads the entries of one that is
/// gone, so they go in plain batches, under a marker that survives a crash.
/// </summary>
internal static class ListSweeper
{
    /// <summary>An entry is a row and an index row, and one step's deletes must fit one batch.</summary>
    private const int EntriesInAStep = 45;

    /// <summary>A record of this object marks a deleted list that still has entries. It has the list's id.</summary>
    public static ObjectSchema Schema { get; } = new("_sweep", []) { IsBookkeeping = true };

    /// <summary>Deletes a short list's entries now, and a long one's after the commit.</summary>
    public static async ValueTask StartAsync(UnitOfWork work, string listId)
    {
        if (await DeleteSomeAsync(work.SystemRecords, listId).ConfigureAwait(false))
        {
            var cancellationToken = work.Transaction.CancellationToken;
            await work.SystemRecords.PutAsync(work.SystemRecords.New(Schema, listId)).ConfigureAwait(false);
            work.FollowWith(session => RunAsync(session, cancellationToken));
        }
    }

    /// <summary>Finishes every sweep that has been started.</summary>
    public static Task RunAsync(Session session, CancellationToken cancellationToken) =>
        session.WriteInStepsAsync(work => StepAsync(work.SystemRecords), cancellationToken);

    /// <returns>False if there was nothing to sweep.</returns>
    private static async ValueTask<bool> StepAsync(SystemRecords records)
    {
        var marker = await records.MatchAsync(Schema, Filter.All).FirstOrDefaultAsync().ConfigureAwait(false);
        if (marker is not null && !await DeleteSomeAsync(records, marker.Id).ConfigureAwait(false))
        {
            await records.DeleteAsync(Schema, marker).ConfigureAwait(false);
        }

        return marker is not null;
    }

    /// <returns>True if some are left.</returns>
    private static ValueTask<bool> DeleteSomeAsync(SystemRecords records, string listId) =>
        records.DeletePageAsync(ListEntries.QueryFor(listId) with { Limit = EntriesInAStep });
}
