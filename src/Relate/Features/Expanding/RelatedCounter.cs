using Relate.Engine;
using Relate.Model;

namespace Relate.Expanding;

/// <summary>
/// Counts what a relation to many leads to: the records that <c>$expand</c> would bring along, if it had no limit on their
/// number. All the counts of one request share the scan limit.
/// </summary>
internal sealed class RelatedCounter(UnitOfWork work, RelatedReader reader)
{
    private long counted;

    public async ValueTask<long> CountAsync(Relation relation, StoredRecord record)
    {
        var count = relation switch
        {
            ReverseRelation reverse => await work.Reader
                .CountAsync(new Query(reverse.Targets[0], reverse.HoldersOf(record.Id)), reverse.Operation).ConfigureAwait(false),
            RelationshipRelation through => await work.SystemRecords.CountAsync(EdgesOf(through, record)).ConfigureAwait(false),
            RefRelation forward => (await reader.TargetsOfAsync(forward.Attribute, record).ConfigureAwait(false)).Count,
            _ => (await reader.FollowAsync(relation, record).ConfigureAwait(false)).Neighbours.Count,
        };
        return Interlocked.Add(ref counted, count) <= work.Limits.MaxScannedRows
            ? count
            : throw new LimitExceededException(
                nameof(RelateLimits.MaxScannedRows),
                $"This counts over {work.Limits.MaxScannedRows} related records. Ask for fewer records, or count less",
                Projection.CountsParameter);
    }

    /// <summary>A relationship is deleted with its ends, so a caller who may get every target need not read any.</summary>
    private Query EdgesOf(RelationshipRelation relation, StoredRecord record) =>
        work.Access.RequireInFamily(relation.Targets[0], relation.Operation) == Filter.All
            ? relation.EdgesOf(record) with { Sieve = edge => new(relation.FarEndOf(edge) is not null) }
            : reader.VisibleEdgesOf(relation, record);
}
