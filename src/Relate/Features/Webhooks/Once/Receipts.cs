using Relate.Engine;
using Relate.Events;
using Relate.Model;

namespace Relate.Webhooks;

/// <summary>Marks that must be part of a commit: that a webhook was stored, and that its handler's writes were made.</summary>
internal static class Receipts
{
    /// <summary>Each has an index row, and all must fit one batch.</summary>
    private const int ExpiredAtOnce = 48;

    public static ObjectSchema Schema { get; } = new("_receipt", [])
    {
        IsBookkeeping = true,
        Indexes = [IndexDefinition.OldestFirst],
    };

    /// <summary>
    /// It vouches that the log has the webhook, and a restored workspace has neither that log nor its epoch. There the
    /// sender's next try is stored again, and the handler's lease says whether anything is left to do.
    /// </summary>
    public static string Received(string epoch, string externalId) => $"received.{EventKeys.Digest($"{epoch} {externalId}")}";

    public static string Processed(string externalId) => $"processed.{EventKeys.Digest(externalId)}";

    /// <returns>False if it was there already.</returns>
    public static async ValueTask<bool> TryAddAsync(UnitOfWork work, string id)
    {
        if (await work.SystemRecords.FindAsync(Schema, id).ConfigureAwait(false) is not null)
        {
            return false;
        }

        await work.SystemRecords.PutAsync(new RecordDraft(Schema, id, isIdFresh: true)).ConfigureAwait(false);
        return true;
    }

    public static async Task DeleteBeforeAsync(Session session, DateTimeOffset before, CancellationToken cancellationToken)
    {
        var expired = new Query(Schema, Filter.Compare(Field.CreatedAt, Comparator.Below, before))
        {
            Order = Ordering.OldestFirst,
            Limit = ExpiredAtOnce,
        };
        while (await session.WriteAsync(DeleteSomeAsync, cancellationToken).ConfigureAwait(false))
        {
            cancellationToken.ThrowIfCancellationRequested();
        }

        async ValueTask<bool> DeleteSomeAsync(UnitOfWork work)
        {
            var page = await work.SystemRecords.PageAsync(expired).ConfigureAwait(false);
            foreach (var receipt in page.Records)
            {
                await work.SystemRecords.DeleteAsync(Schema, receipt).ConfigureAwait(false);
            }

            return page.NextCursor is not null;
        }
    }
}
