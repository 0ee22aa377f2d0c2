using Relate.Engine;
using Relate.Events;
using Relate.Model;

namespace Relate.Webhooks;

/// <summary>
/// Empty records that say "this incoming webhook was stored" or "its handler's writes were made". Each is written in the same
/// commit as what it reports, so neither can happen twice.
/// </summary>
internal static class Receipts
{
    /// <summary>A receipt is a row and an index row, and one step's deletes must fit one batch.</summary>
    private const int ExpiredAtOnce = 48;

    public static ObjectSchema Schema { get; } = new("_receipt", [])
    {
        IsBookkeeping = true,
        Indexes = [IndexDefinition.OldestFirst],
    };

    /// <summary>
    /// The id of the receipt for a webhook that is in the log. It includes the epoch because a restore keeps receipts but not
    /// the log, and the sender's next try must then be stored again.
    /// </summary>
    public static string Received(string epoch, string externalId) => $"received.{EventKeys.Digest($"{epoch} {externalId}")}";

    public static string Processed(string externalId) => $"processed.{EventKeys.Digest(externalId)}";

    /// <returns>False if it was there already.</returns>
    public static async ValueTask<bool> TryAddAsync(SystemRecords records, string id)
    {
        if (await records.FindAsync(Schema, id).ConfigureAwait(false) is not null)
        {
            return false;
        }

        await records.PutAsync(new RecordDraft(Schema, id, isIdFresh: true)).ConfigureAwait(false);
        return true;
    }

    public static Task DeleteBeforeAsync(Session session, DateTimeOffset before, CancellationToken cancellationToken)
    {
        var expired = new Query(Schema, Filter.Compare(Field.CreatedAt, Comparator.Below, before))
        {
            Order = Ordering.OldestFirst,
            Limit = ExpiredAtOnce,
        };
        return session.WriteInStepsAsync(work => work.SystemRecords.DeletePageAsync(expired), cancellationToken);
    }
}
