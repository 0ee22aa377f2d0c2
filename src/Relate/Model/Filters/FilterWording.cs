namespace Relate.Model;

/// <summary>Spells a filter for a person to read. Its <c>ToString</c> is a fingerprint, made to tell filters apart.</summary>
internal static class FilterWording
{
    public static string Of(Filter filter) => filter switch
    {
        _ when filter == Filter.All => "true",
        _ when filter == Filter.None => "false",
        AllOf all => Join(" and ", all.Parts),
        AnyOf any => Join(" or ", any.Parts),
        Negation { Inner: Negation twice } => Of(twice.Inner),
        Negation negation => $"not ({Of(negation.Inner)})",
        FieldFilter term => term.Wording,
        _ => filter.ToString(),
    };

    /// <summary>Drops repeats: a write needs permission to read as well, so the same role filter often comes twice.</summary>
    private static string Join(string connective, IEnumerable<Filter> parts) =>
        string.Join(connective, parts.Select(Bracketed).Distinct());

    private static string Bracketed(Filter part) =>
        part is AllOf or AnyOf or Negation { Inner: Negation } ? $"({Of(part)})" : Of(part);
}
