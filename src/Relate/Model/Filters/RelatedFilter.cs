namespace Relate.Model;

/// <summary>A term that the record alone cannot answer. The engine binds it to a plain filter before it tests a record.</summary>
internal abstract class UnboundFilter : Filter
{
    public sealed override bool IsBound => false;

    public sealed override bool Matches(StoredRecord record) =>
        throw new InvalidOperationException($"The term {this} must be bound before it can test a record.");
}

/// <summary>
/// Matches a record from which <paramref name="step"/> leads to some record that <paramref name="inner"/> matches. Paths,
/// <c>none</c> and <c>every</c> are all made of this term and negation.
/// </summary>
internal sealed class RelatedFilter(PathStep step, Filter inner) : UnboundFilter
{
    private static readonly StoredRecord Nothing = new([.. "{}"u8]);

    public PathStep Step => step;

    public Filter Inner => inner;

    public override IEnumerable<Field> Fields => step.Source.FindAttribute(step.Relation.Name) is { } held ? [held] : [];

    /// <summary>
    /// The term that a path makes of the filter at its end. Where a relation to one leads nowhere, every value beyond it is
    /// missing: so <c>owner.name[ne]=Ada</c> means "no owner is called Ada", and matches a deal that has no owner.
    /// </summary>
    /// <param name="ends">The step to each object that the relation can lead to, with the filter on that object.</param>
    public static Filter Through(IReadOnlyList<(PathStep Step, Filter Inner)> ends) =>
        ends.All(end => !end.Step.Relation.IsMany && HoldsForNothing(end.Inner)) ? Every(ends) : Some(ends);

    public static Filter Some(IEnumerable<(PathStep Step, Filter Inner)> ends) =>
        Or([.. ends.Select(end => new RelatedFilter(end.Step, end.Inner))]);

    public static Filter Every(IEnumerable<(PathStep Step, Filter Inner)> ends) =>
        Not(Some(ends.Select(end => (end.Step, Not(end.Inner)))));

    /// <summary>
    /// Joins the terms that go through the same relation to one, as <c>owner.age[gt]=30&amp;owner.age[lt]=40</c> do, so that an
    /// index at the far end can serve them together.
    /// </summary>
    public static Filter Joined(Filter filter)
    {
        var toOne = filter.Terms.OfType<RelatedFilter>().Where(term => !term.Step.Relation.IsMany).ToList();
        var joined = toOne.GroupBy(
            term => term.Step, term => term.Inner, (same, inners) => new RelatedFilter(same, And([.. inners])));
        return toOne.Count < 2 ? filter : And([.. filter.Terms.Except(toOne), .. joined]);
    }

    public override string ToString() => $"some {step.Relation.Name}:{step.Target}({inner})";

    private static bool HoldsForNothing(Filter filter) =>
        filter.Bind(term => term is CallerFilter own ? own.For(callerId: null) : None).Matches(Nothing);
}
