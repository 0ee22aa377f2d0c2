using Relate.Model;

namespace Relate.Engine;

/// <summary>What to tell a caller whose query reads too many rows. Each sentence appears only where it applies.</summary>
internal static class CostAdvice
{
    public static string For(TableView table, Query query, bool isPaged)
    {
        var explanation = QueryExplanation.Of(table, query, isPaged);
        List<string> advice =
        [
            .. RelationPlan.Of(table, query, binder: null)
                .Select(relation => IndexAdvice(relation.Target, relation.Far.Suggested))
                .Prepend(IndexAdvice(query.Schema, explanation.Suggested))
                .OfType<string>()
                .Distinct(),
        ];
        if (isPaged && query.Offset > 0 && !explanation.SortsInMemory)
        {
            advice.Add("Page with a cursor rather than an offset, which reads every row that it skips.");
        }

        advice.Add(Narrowing(table, query, isPaged));
        return string.Join(' ', advice);
    }

    private static string? IndexAdvice(ObjectSchema schema, IndexDefinition? suggested) =>
        suggested is null ? null
        : schema.Indexes.Any(declared => declared.Columns.SequenceEqual(suggested.Columns))
            ? $"The index {suggested} of {schema} is not built yet. Run `relate migrate`."
        : $"Add {suggested} to the indexes of {schema} and run `relate migrate`.";

    /// <summary>Names the fields that lead an index, since a filter on any other reads as many rows as before.</summary>
    private static string Narrowing(TableView table, Query query, bool isPaged)
    {
        var indexed = table.Stored(query.Schema).Indexes
            .Where(index => index.IsReady && !index.IsUnique)
            .Select(index => index.Columns[0].Field.Name)
            .Where(name => !query.Hidden.Contains(name))
            .Distinct()
            .ToList();
        var action = isPaged ? "narrow the query" : "narrow the query, or split it into parts,";
        return query.Schema.IsSystem || indexed.Count == 0
            ? "Narrow the query."
            : $"To read fewer rows, {action} with eq, in or a range on one of: {Quote.List(indexed)}.";
    }
}
