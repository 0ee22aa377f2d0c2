using Relate.Engine;
using Relate.Model;
using Relate.Storage;

namespace Relate.Sync;

/// <summary>Tells whether the caller saw, at some commit, a record that a relationship or a list entry names.</summary>
internal sealed class LinkEnds(UnitOfWork work, AccessRules access, IEnumerable<RecordSource> sources, LogTail tail)
{
    private readonly Dictionary<string, Filter> reaches = sources.ToDictionary(
        source => source.Name, source => Filter.And(source.Reach, access.Visible(source.Schema)));

    private ILookup<string, (long Sequence, bool WasSeen)>? changes;

    public bool Carries(string objectName) => reaches.ContainsKey(objectName);

    /// <param name="key">A record that was linked after that commit, and so existed.</param>
    /// <param name="sequence">The commit.</param>
    public async ValueTask<bool> SeesAsync(RecordKey key, long sequence)
    {
        if (!reaches.TryGetValue(key.Object, out var reach) || reach == Filter.All)
        {
            return reach is not null;
        }

        // The record's state at that commit is the "before" of its next change. With no later change, it is the current one.
        if (sequence < tail.Last)
        {
            changes ??= await ReadChangesAsync().ConfigureAwait(false);
            var next = changes[RowKeys.Record(key.Object, key.Id)].FirstOrDefault(change => change.Sequence > sequence);
            if (next != default)
            {
                return next.WasSeen;
            }
        }

        return await work.UncheckedRows.FindAsync(key).ConfigureAwait(false) is { } record && reach.Matches(record);
    }

    private async ValueTask<ILookup<string, (long, bool)>> ReadChangesAsync()
    {
        var found = new List<(string Key, long Sequence, bool WasSeen)>();
        await foreach (var (sequence, commit) in tail.ReadAllAsync().ConfigureAwait(false))
        {
            foreach (var row in commit.Transactions.SelectMany(transaction => transaction.Changes))
            {
                if (RowKeys.ObjectOf(row.Key) is { } name && reaches.TryGetValue(name, out var reach))
                {
                    found.Add((row.Key, sequence, row.Before is not null && reach.Matches(new StoredRecord(row.Before, name))));
                }
            }
        }

        return found.ToLookup(change => change.Key, change => (change.Sequence, change.WasSeen));
    }
}
