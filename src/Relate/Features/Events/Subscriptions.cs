using Relate.Engine;
using Relate.Storage;

namespace Relate.Events;

/// <summary>Turns a commit in the log into its deliveries, by asking each kind of subscriber that tagged it.</summary>
internal sealed class Subscriptions(IEnumerable<ISubscribers> kinds, TimeProvider time)
{
    /// <summary>Whether anything was interested in the commit when it was made.</summary>
    public bool IsTagged(LogEntry entry) =>
        entry.Transactions.Any(transaction => kinds.Any(kind => transaction.Tags.ContainsKey(kind.Tag)));

    public async ValueTask<List<Delivery>> DeliveriesAsync(Session session, LogEntry entry, CancellationToken cancellationToken)
    {
        var deliveries = new List<Delivery>();
        foreach (var transaction in entry.Transactions)
        {
            foreach (var kind in kinds.Where(kind => transaction.Tags.ContainsKey(kind.Tag)))
            {
                var tagged = new TaggedTransaction(session, transaction, transaction.Tags[kind.Tag], entry.Id, entry.At);
                var owed = await kind.DeliveriesAsync(tagged, cancellationToken).ConfigureAwait(false);
                deliveries.AddRange(owed.Select(delivery => delivery.Traced(tagged, time)));
            }
        }

        return deliveries;
    }
}
