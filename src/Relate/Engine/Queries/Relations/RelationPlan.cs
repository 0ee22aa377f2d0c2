using System.Text.Json;
using Relate.Model;

namespace Relate.Engine;

/// <summary>How one relation of a filter is settled, for <c>$explain</c>.</summary>
/// <param name="Path">The relation, after those that lead to it.</param>
/// <param name="Target">The object at its far end.</param>
/// <param name="Way"><c>farEnd</c>, <c>row</c>, or <c>trial</c> if the choice is not shown.</param>
/// <param name="Far">How the matches at the far end are found.</param>
internal sealed record RelationPlan(string Path, ObjectSchema Target, string Way, QueryExplanation Far)
{
    public const string FromFarEnd = "farEnd";
    public const string FromRow = "row";
    public const string ByTrial = "trial";

    /// <summary>Every relation that a query crosses, each before those beyond it.</summary>
    /// <param name="table">Where the query reads.</param>
    /// <param name="query">Its crossings are not yet bound.</param>
    /// <param name="binder">The one that has run the query, or null if it has not been run.</param>
    public static IEnumerable<RelationPlan> Of(TableView table, Query query, RelationBinder? binder)
    {
        foreach (var term in query.Crossings)
        {
            var far = term.Far.Schema == Edges.Schema ? term.Far.Crossings.Single().Far : term.Far;
            var way = binder is null ? ByTrial : binder.IsBound(term) ? FromFarEnd : FromRow;
            yield return new RelationPlan(
                term.Name, far.Schema, way, QueryExplanation.Of(table, binder?.Bind(far) ?? far, isPaged: false));
            foreach (var beyond in Of(table, far, binder))
            {
                yield return beyond with { Path = $"{term.Name}.{beyond.Path}" };
            }
        }
    }

    public void WriteTo(Utf8JsonWriter writer)
    {
        writer.WriteStartObject();
        writer.WriteString("path", Path);
        writer.WriteString("object", Target.Name);
        writer.WriteString("way", Way);
        Far.WritePlan(writer);
        writer.WriteEndObject();
    }
}
