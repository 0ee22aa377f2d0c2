using Relate.Model;
using Relate.Storage;

namespace Relate.Engine;

/// <summary>
/// Chooses where to read one object's records from, in <paramref name="order"/> or, if that is null, in any order. It has no
/// statistics but the number of records.
/// </summary>
internal sealed class Planner(TableView table, ObjectSchema schema, Ordering? order)
{
    /// <summary>About how many rows of a scan cost as much as one more storage call.</summary>
    private const int RowsWorthACall = 50;
    private const int FewSources = 16;

    private readonly StoredObject stored = table.Stored(schema);

    private long RecordCount { get; } = table.CountAtStart(schema.Name);

    /// <summary>The plan that reads the fewest rows and, if that one must sort in memory, a second that is in order.</summary>
    public IReadOnlyList<Plan> PlansFor(Filter filter)
    {
        if (filter == Filter.None)
        {
            return [Plan.Nothing];
        }

        var plans = Candidates(filter.Terms, filter).Where(plan => !IsSlowerThanAScan(plan)).ToList();
        var narrowest = Best(plans);
        var ordered = order is null || narrowest.IsOrdered ? [] : plans.FindAll(plan => plan.IsOrdered);
        return ordered.Count == 0 ? [narrowest] : [narrowest, Best(ordered)];
    }

    private static Plan Best(IEnumerable<Plan> plans) =>
        plans.MaxBy(plan => (plan.Narrowness, plan.IsOrdered, -plan.Sources.Count, !plan.MayRepeat))!;

    private bool IsSlowerThanAScan(Plan plan) =>
        plan.Sources.Count > FewSources
        && RecordCount <= Math.Min((long)plan.Sources.Count * RowsWorthACall, table.Limits.MaxScannedRows / 2);

    /// <param name="terms">What the plans may narrow by.</param>
    /// <param name="whole">The filter that those terms are part of.</param>
    private IEnumerable<Plan> Candidates(IReadOnlyList<Filter> terms, Filter whole)
    {
        var isById = order is { Columns.Count: 0, IdDescends: false };
        yield return new Plan([new Source(KeyRange.StartingWith(RowKeys.Records(schema.Name)), null, isById)], whole, 0);

        if (terms.OfType<OneOf>().FirstOrDefault(term => term.Field == Field.Id) is { } ids)
        {
            var storable = ids.Values.Where(id => id.Kind == ValueKind.Text && RecordIds.FitsKey(id.Text));
            yield return new Plan(
                [.. storable.Select(id => Source.Single(RowKeys.Record(schema.Name, id.Text), null))], whole, Plan.ByKey);
        }

        if (terms.OfType<OneOf>().FirstOrDefault(term => term.Field == schema.LinkInId) is { } links)
        {
            var starts = links.Values.Select(link => RowKeys.Record(schema.Name, $"{RecordKey.Parse(link).Id}."));
            var sources = starts.Select(start => new Source(KeyRange.StartingWith(start), null, IsOrdered: false));
            yield return new Plan([.. sources], whole, Narrowness: 2) { MayRepeat = true };
        }

        foreach (var index in stored.Indexes)
        {
            if (index.IsReady && IndexPlanner.PlanFor(index, terms, whole, order) is { } plan)
            {
                yield return plan;
            }
        }

        foreach (var choice in terms.OfType<AnyOf>())
        {
            var others = terms.Where(term => term is not AnyOf).ToList();
            var branches = choice.Parts.Select(part => Best(Candidates([.. others, .. part.Terms], whole))).ToList();
            if (branches.TrueForAll(branch => branch.Narrowness > 0))
            {
                var sources = branches.SelectMany(branch => branch.Sources).DistinctBy(source => source.Range);
                yield return new Plan([.. sources], whole, branches.Min(branch => branch.Narrowness)) { MayRepeat = true };
            }
        }
    }
}
