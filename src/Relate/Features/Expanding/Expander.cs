using Relate.Engine;
using Relate.Model;
using Relate.Storage;

namespace Relate.Expanding;

/// <summary>Applies a projection a level at a time, so that the reads of all the records on one level go side by side.</summary>
internal sealed class Expander(UnitOfWork work)
{
    private readonly RelatedReader reader = new(work);

    private RelatedCounter Counter => field ??= new RelatedCounter(work, reader);

    /// <param name="projection">What is wanted.</param>
    /// <param name="records">As <see cref="RecordReader"/> returned them.</param>
    public async ValueTask<List<ShapedRecord>> ApplyAsync(Projection projection, IReadOnlyList<StoredRecord> records)
    {
        var shaped = records.Select(record => new ShapedRecord(record, projection)).ToList();
        foreach (var relations in projection.Counted)
        {
            await CountAsync(relations, shaped).ConfigureAwait(false);
        }

        foreach (var branch in projection.Branches)
        {
            await ExpandAsync(branch, shaped).ConfigureAwait(false);

            // A record that was read once may be written many times, so the reply is measured before it is made.
            reader.CheckSize(shaped.Sum(record => record.ExpandedBytes));
        }

        work.Transaction.Footprint.Add(shaped.Sum(record => record.ExpandedBytes));
        return shaped;
    }

    private async ValueTask CountAsync(IReadOnlyDictionary<string, Relation> relations, List<ShapedRecord> shaped)
    {
        var counter = Counter;
        var sources = shaped.FindAll(source => relations.ContainsKey(source.Record.ObjectName!));
        var counts = await sources.ReadEachAsync(source => counter.CountAsync(RelationOf(source), source.Record))
            .ConfigureAwait(false);
        foreach (var (source, count) in sources.Zip(counts))
        {
            source.Counts[RelationOf(source).Name] = count;
        }

        Relation RelationOf(ShapedRecord source) => relations[source.Record.ObjectName!];
    }

    private async ValueTask ExpandAsync(Branch branch, List<ShapedRecord> shaped)
    {
        var sources = shaped.FindAll(source => branch.Relations.ContainsKey(source.Record.ObjectName!));
        var related = await sources.ReadEachAsync(source => reader.FollowAsync(RelationOf(source), source.Record))
            .ConfigureAwait(false);

        var distinct = related.SelectMany(found => found.Neighbours).Select(neighbour => neighbour.Record).Distinct().ToList();
        var inner = (await ApplyAsync(branch.Inner, distinct).ConfigureAwait(false)).ToDictionary(done => done.Record);
        foreach (var (source, found) in sources.Zip(related))
        {
            var items = found.Neighbours.Select(neighbour => new ExpandedItem(inner[neighbour.Record], neighbour.Relationship));
            source.Add(new Expansion(RelationOf(source), [.. items], found.IsTruncated));
        }

        Relation RelationOf(ShapedRecord source) => branch.Relations[source.Record.ObjectName!];
    }
}
