namespace Relate.Engine;

/// <summary>Works out the reply to <c>$explain</c>.</summary>
internal static class Explainer
{
    /// <summary>
    /// For a caller who sees all that the query reads. A query that crosses a relation is run, to see which way wins.
    /// </summary>
    public static async ValueTask<QueryExplanation> RunAsync(TableView table, Query query, bool isPaged)
    {
        if (!query.CrossesRelations)
        {
            return QueryExplanation.Of(table, query, isPaged);
        }

        var binder = new RelationBinder(table);
        try
        {
            if (isPaged)
            {
                await PageReader.ReadAsync(table, query, binder).ConfigureAwait(false);
            }
            else
            {
                await Matches.CountAsync(query, binder).ConfigureAwait(false);
            }
        }
        catch (QueryTooExpensiveException)
        {
            // The plan of a query that is refused is what its caller needs most.
        }

        var explanation = QueryExplanation.Of(table, binder.Bind(query), isPaged) with
        {
            Relations = [.. RelationPlan.Of(table, query, binder)],
        };
        return binder.Winner is { Plan: var plan, Query.Sieve: var sieve }
            ? explanation with { Plan = plan, SortsInMemory = isPaged && !plan.IsOrdered, FollowsRows = sieve is not null }
            : explanation;
    }

    /// <summary>
    /// For a caller from whom some records or fields are hidden. The plan follows from the schema and the query alone, because
    /// the planner's choices would otherwise tell them how many records there are, or how many match.
    /// </summary>
    public static QueryExplanation Guess(TableView table, Query query, bool isPaged)
    {
        var blind = table with { HidesCounts = true };
        return QueryExplanation.Of(blind, query, isPaged) with { Relations = [.. RelationPlan.Of(blind, query, binder: null)] };
    }
}
