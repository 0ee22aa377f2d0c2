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
        if (await DeleteSomeAsync(work, listId).ConfigureAwait(false))
        {
            var cancellationToken = work.Transaction.CancellationToken;
            await work.SystemRecords.PutAsync(work.SystemRecords.New(Schema, listId)).ConfigureAwait(false);
            work.FollowWith(session => RunAsync(session, cancellationToken));
        }
    }

    /// <summary>Finishes every sweep that has been started.</summary>
    public static async Task RunAsync(Session session, CancellationToken cancellationToken)
    {
        while (await session.WriteAsync(StepAsync, cancellationToken).ConfigureAwait(false))
        {
            cancellationToken.ThrowIfCancellationRequested();
        }
    }

    /// <returns>False if there was nothing to sweep.</returns>
    private static async ValueTask<bool> StepAsync(UnitOfWork work)
    {
        var marker = await work.SystemRecords.MatchAsync(Schema, Filter.All).FirstOrDefaultAsync().ConfigureAwait(false);
        if (marker is not null && !await DeleteSomeAsync(work, marker.Id).ConfigureAwait(false))
        {
            await work.SystemRecords.DeleteAsync(Schema, marker).ConfigureAwait(false);
        }

        return marker is not null;
    }

    /// <returns>True if some are left.</returns>
    private static async ValueTask<bool> DeleteSomeAsync(UnitOfWork work, string listId)
    {
        var page = await work.SystemRecords.PageAsync(ListEntries.QueryFor(listId) with { Limit = EntriesInAStep }).ConfigureAwait(false);
        foreach (var entry in page.Records)
        {
            await work.SystemRecords.DeleteAsync(ListEntries.Schema, entry).ConfigureAwait(false);
        }

        return page.NextCursor is not null;
    }
}
