using System.Linq.Expressions;

namespace Relate;

public partial class RecordQuery<T>
{
    /// <summary>Keeps the records in which each word is part of a text, in any letter case.</summary>
    public RecordQuery<T> Search(string words)
    {
        ArgumentNullException.ThrowIfNull(words);
        return With(Steps with { Search = $"{Steps.Search} {words}" });
    }

    /// <summary>Brings along refs, reverse refs or relationship types, such as <c>owner.company</c>.</summary>
    public ExpandedQuery<T> Expand(params string[] relations) => new ExpandedQuery<T>(this, [], []).Expand(relations);

    /// <summary>Brings along the record that a ref names.</summary>
    public ExpandedQuery<T> Expand(Expression<Func<T, string?>> reference) => Expand().Expand(reference);

    /// <summary>Brings along the records that a ref with <c>many</c> names.</summary>
    public ExpandedQuery<T> Expand(Expression<Func<T, IEnumerable<string>?>> references) => Expand().Expand(references);

    /// <summary>Counts the records of relations to many, such as <c>deals</c>, without bringing them along.</summary>
    public ExpandedQuery<T> WithCounts(params string[] relations) => Expand().WithCounts(relations);
}
