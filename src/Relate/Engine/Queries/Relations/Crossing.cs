using System.Diagnostics;
using Relate.Model;

namespace Relate.Engine;

/// <summary>
/// A <see cref="RelatedFilter"/> that is ready to be bound: it matches a record that <paramref name="link"/> joins to some
/// match of <paramref name="far"/>. That query holds whatever access applies, so the binder knows nothing of callers.
/// </summary>
/// <param name="term">What was asked.</param>
/// <param name="link">The attribute that joins the two ends.</param>
/// <param name="isForward">True if the tested record holds the attribute, and false if the far records do.</param>
/// <param name="far">The records at the far end that count.</param>
internal sealed class Crossing(RelatedFilter term, RecordLink link, bool isForward, Query far) : UnboundFilter
{
    public RecordLink Link => link;

    public bool IsForward => isForward;

    public Query Far => far;

    /// <summary>True if the far records may be read only as the tested records name them, and never searched.</summary>
    public bool IsFromRowOnly { get; init; }

    public string Name => term.Step.Relation.Name;

    public override IEnumerable<Field> Fields => term.Fields;

    /// <param name="term">What was asked.</param>
    /// <param name="far">The term's inner filter as a query on its target, narrowed to the records that may take part.</param>
    public static Crossing Of(RelatedFilter term, Query far)
    {
        var (source, relation, target) = term.Step;
        switch (relation)
        {
            case RefRelation forward:
                return new Crossing(term, new RefLink(forward.Attribute, target), isForward: true, far);
            case ReverseRelation reverse:
                return new Crossing(term, new RefLink(reverse.Attribute, source), isForward: false, far);
            case RelationshipRelation through:
                // Two crossings in a row: back to the relationships that have the record at one end, and on to their other end.
                var (near, other) = through.IsForward ? (Edges.From, Edges.To) : (Edges.To, Edges.From);
                var onward = new Crossing(term, new EdgeLink(other, target), isForward: true, far);
                var edges = new Query(Edges.Schema, And(Equal(Edges.Type, through.Type), onward));
                return new Crossing(term, new EdgeLink(near, source), isForward: false, edges);
            default:
                throw new UnreachableException();
        }
    }

    /// <summary>What a match at the far end adds to <see cref="BoundTo"/>.</summary>
    public IEnumerable<Value> ValuesOf(StoredRecord match) =>
        isForward ? [link.ValueFor(match)] : link.IdsIn(match).Select(id => (Value)id);

    /// <summary>The plain filter that means the same, given the values of all the matches at the far end.</summary>
    public Filter BoundTo(IEnumerable<Value> values) => In(isForward ? link.Attribute : Field.Id, values);

    public override string ToString() => $"some {Name}:{far.Schema}({far.Filter})";
}
