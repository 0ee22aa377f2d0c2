using System.Text.Json;

namespace Relate.Model;

/// <summary>The words that put a whole filter on the records of a relation, as in <c>{"deals": {"some": {...}}}</c>.</summary>
internal static class Quantifiers
{
    public const string Some = "some";
    public const string None = "none";
    public const string Every = "every";

    public static bool Has(string name) => name is Some or None or Every;

    /// <summary>Whether a filter, by its spelling alone, has a quantifier or a path.</summary>
    public static bool AreIn(JsonElement filter) => filter.ValueKind switch
    {
        JsonValueKind.Array => filter.EnumerateArray().Any(AreIn),
        JsonValueKind.Object => filter.EnumerateObject().Any(entry => entry.Name.StartsWith('$')
            ? AreIn(entry.Value)
            : entry.Name.Contains('.')
                || (entry.Value.ValueKind == JsonValueKind.Object && entry.Value.EnumerateObject().Any(term => Has(term.Name)))),
        _ => false,
    };

    /// <param name="name">One of the three words.</param>
    /// <param name="ends">The step to each object that the relation can lead to, with the filter on that object.</param>
    public static Filter Apply(string name, IEnumerable<(PathStep Step, Filter Inner)> ends) => name switch
    {
        Some => RelatedFilter.Some(ends),
        None => Filter.Not(RelatedFilter.Some(ends)),
        _ => RelatedFilter.Every(ends),
    };
}
