namespace Relate.Scim;

/// <summary>How much of a resource a reply, a filter or a sort has to see.</summary>
/// <param name="Root">The URL that locations start with.</param>
/// <param name="Needs">Whether any of the attribute at a dotted path is looked at.</param>
internal sealed record ResourceView(string Root, Func<string, bool> Needs)
{
    /// <summary>The member ids that the filter asks about, so that only those are read. Null to read all members.</summary>
    public IReadOnlyList<string>? OnlyLinks { get; init; }
}
