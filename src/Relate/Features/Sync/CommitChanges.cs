using Relate.Engine;
using Relate.Model;
using Relate.Storage;

namespace Relate.Sync;

/// <summary>Turns the changed rows of a commit into the puts and deletes that one reader of the feed should get.</summary>
internal sealed class CommitChanges(UnitOfWork work, FeedView view)
{
    /// <summary>The changes that a row of the commit after <paramref name="position"/> amounts to.</summary>
    /// <returns>Nothing for a row that the caller saw neither before nor after, or that the reader has yet to come to.</returns>
    public async ValueTask<IReadOnlyList<FeedChange>> OfAsync(RowChange row, FeedPosition position)
    {
        if (view.IndexOf(RowKeys.ObjectOf(row.Key)) is not { } index)
        {
            return [];
        }

        var source = view.Sources[index];
        var id = row.Key[RowKeys.Records(source.Schema.Name).Length..];
        if (!position.Covers(index, id))
        {
            return [];
        }

        var (before, after) = (Image(row.Before, source), Image(row.After, source));
        var wasSeen = before is not null && await source.SeesAsync(before, position.Sequence).ConfigureAwait(false);
        if (after is null || !await source.SeesAsync(after, position.Sequence + 1).ConfigureAwait(false))
        {
            return wasSeen ? [new FeedChange(source.Name, id, null)] : [];
        }

        var put = new FeedChange(source.Name, id, source.Show(after));
        return wasSeen || before is null
            ? [put]
            : [put, .. await LinksOfAsync(new RecordKey(source.Name, id), position).ConfigureAwait(false)];
    }

    private static StoredRecord? Image(byte[]? json, FeedSource source) => json is null ? null : new(json, source.Schema.Name);

    /// <summary>
    /// A record that comes into view brings its relationships and list entries, which the log shows no change to.
    /// </summary>
    private async ValueTask<List<FeedChange>> LinksOfAsync(RecordKey key, FeedPosition position)
    {
        var changes = new List<FeedChange>();
        foreach (var (index, source) in view.Sources.Index().Where(each => each.Item.Naming(key) != Filter.None))
        {
            var links = work.UncheckedRows.MatchAsync(source.Current.Where(source.Naming(key)));
            await foreach (var link in links.ConfigureAwait(false))
            {
                if (position.Covers(index, link.Id))
                {
                    changes.Add(new FeedChange(source.Name, link.Id, source.Show(link)));
                }
            }
        }

        return changes;
    }
}
