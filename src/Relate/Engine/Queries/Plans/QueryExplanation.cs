using System.Collections.Frozen;
using System.Text.Json;
using Relate.Model;

namespace Relate.Engine;

/// <summary>How a query would be answered.</summary>
/// <param name="Plan">The plan that is tried first.</param>
/// <param name="SortsInMemory">True if every match must be read before the first can be returned.</param>
/// <param name="Suggested">An index that would serve the query better, if there is one.</param>
internal sealed record QueryExplanation(Plan Plan, bool SortsInMemory, IndexDefinition? Suggested)
{
    public IReadOnlyList<RelationPlan> Relations { get; init; } = [];

    /// <summary>True if each row's relations are followed, which filters rows as the plan's residual does.</summary>
    public bool FollowsRows { get; init; }

    /// <summary>An index that has one of these attributes is not named.</summary>
    private IReadOnlySet<string> Hidden { get; init; } = FrozenSet<string>.Empty;

    private bool FiltersRows => FollowsRows || Plan.Residual != Filter.All;

    private string Strategy => Plan switch
    {
        { Narrowness: Plan.ByKey } => "lookup",
        { Narrowness: > 0 } => "index",
        _ when SortsInMemory || FiltersRows => "scan",
        _ => Plan.Sources[0].Index is null ? "all" : "index",
    };

    public static QueryExplanation Of(TableView table, Query query, bool isPaged)
    {
        var filter = Filter.And(
        [
            query.Filter,
            .. query.Reach.Terms.Where(term => !term.Fields.Any(used => query.Hidden.Contains(used.Name))),
        ]);
        var order = isPaged ? query.Order : null;
        var plan = query.Plans(table, order)[0];
        var suggested = plan.Narrowness == Plan.ByKey ? null : Suggest(table, query.Schema, filter, order);
        return new QueryExplanation(plan, isPaged && !plan.IsOrdered, suggested) { Hidden = query.Hidden };
    }

    /// <summary>The refusal of a query that reads too many rows.</summary>
    public static RelateException TooExpensive(TableView table, Query query, bool isPaged)
    {
        if (query.IsForConstraint && table.Stored(query.Schema).Indexes.Any(index => !index.IsReady))
        {
            return new SchemaOutdatedException(
                $"This write needs an index of {query.Schema} that is not built yet. Run `relate migrate`, or try again later.");
        }

        return new QueryTooExpensiveException(table.Limits.MaxScannedRows, CostAdvice.For(table, query, isPaged));
    }

    public void WriteTo(Utf8JsonWriter writer)
    {
        writer.WriteStartObject();
        WritePlan(writer);
        if (Relations.Count > 0)
        {
            writer.WriteStartArray("relations");
            foreach (var relation in Relations)
            {
                relation.WriteTo(writer);
            }

            writer.WriteEndArray();
        }

        writer.WriteEndObject();
    }

    /// <summary>Writes how this one object's records are read, as properties.</summary>
    public void WritePlan(Utf8JsonWriter writer)
    {
        writer.WriteString("strategy", Strategy);
        writer.WriteStartArray("indexes");
        var indexes = Plan.Sources.Select(source => source.Index?.Definition).OfType<IndexDefinition>().Distinct();
        foreach (var index in indexes.Where(index => !index.Columns.Any(column => Hidden.Contains(column.Field.Name))))
        {
            WriteColumns(writer, index);
        }

        writer.WriteEndArray();
        writer.WriteNumber("ranges", Plan.Sources.Count);
        writer.WriteBoolean("filtersRows", FiltersRows);
        writer.WriteBoolean("sortsInMemory", SortsInMemory);
        if (Suggested is not null)
        {
            writer.WritePropertyName("suggestedIndex");
            WriteColumns(writer, Suggested);
        }
    }

    private static void WriteColumns(Utf8JsonWriter writer, IndexDefinition index) =>
        writer.WriteTexts(index.Columns.Select(column => column.ToString()));

    /// <summary>An index for the query: its equality fields, then its sort fields, or without a sort, one range field.</summary>
    private static IndexDefinition? Suggest(TableView table, ObjectSchema schema, Filter filter, Ordering? order)
    {
        var equal = filter.Terms.OfType<OneOf>().Select(term => new IndexColumn(term.Field));
        var sorted = order?.Columns.TakeWhile(column => order.PathOf(column) is null)
            .Where(column => column != Ordering.NewestFirst.Columns[0])
            .ToList() ?? [];
        var ranged = filter.Terms.OfType<FieldFilter>()
            .Where(term => term.Range.Count > 0 && (order is null || term.Field != Field.CreatedAt))
            .Take(1);
        var columns = equal.Concat(sorted.Count > 0 ? sorted : ranged.Select(term => new IndexColumn(term.Field)))
            .Where(column => column.Field.Type.Item.IsComparable && column.Field != Field.Id && column.Field != Field.Revision)
            .Where(column => column.Field != Field.Object)
            .DistinctBy(column => column.Field.IsMany ? null : column.Field) // An index holds one array at most.
            .Take(IndexDefinition.MaxColumns)
            .ToArray();
        if (columns.Length == 0 || schema.IsSystem)
        {
            return null;
        }

        var ideal = new StoredIndex(schema.Name, "", IndexDefinition.Sorted(columns), IndexState.Ready);
        var best = IndexPlanner.PlanFor(ideal, filter.Terms, filter, order);
        var isMatched = table.Stored(schema).Indexes.Where(index => index.IsReady)
            .Select(index => IndexPlanner.PlanFor(index, filter.Terms, filter, order))
            .Any(plan => plan?.Narrowness >= best?.Narrowness && (plan!.IsOrdered || !best!.IsOrdered));
        return best is null || isMatched ? null : ideal.Definition;
    }
}
