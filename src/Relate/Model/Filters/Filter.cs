namespace Relate.Model;

/// <summary>
/// A condition on a record. Requests, scopes, roles and saved lists all become one of these. Unlike in SQL, it is always true or
/// false: "not (value above 5)" matches a record that has no value.
/// </summary>
internal abstract class Filter
{
    public static Filter All { get; } = new AllOf([]);

    public static Filter None { get; } = new AnyOf([]);

    /// <summary>Every field that the filter looks at.</summary>
    public abstract IEnumerable<Field> Fields { get; }

    /// <summary>The filters that must all hold for this one to.</summary>
    public IReadOnlyList<Filter> Terms => this is AllOf all ? all.Parts : [this];

    /// <summary>False if it holds an <see cref="UnboundFilter"/>, and so cannot test a record yet.</summary>
    public virtual bool IsBound => true;

    /// <summary>Its terms, at any depth of and, or and not, that have to be bound.</summary>
    public IEnumerable<Filter> Unbound => this switch
    {
        { IsBound: true } => [],
        AllOf all => all.Parts.SelectMany(part => part.Unbound),
        AnyOf any => any.Parts.SelectMany(part => part.Unbound),
        Negation negation => negation.Inner.Unbound,
        _ => [this],
    };

    public static Filter And(params IReadOnlyList<Filter> filters)
    {
        var terms = filters.SelectMany(filter => filter.Terms).ToList();
        return terms.Contains(None) ? None : terms switch { [] => All, [var only] => only, _ => new AllOf(terms) };
    }

    public static Filter Or(params IReadOnlyList<Filter> filters)
    {
        var choices = filters.SelectMany(filter => filter is AnyOf any ? any.Parts : [filter]).ToList();
        return choices.Contains(All) ? All : choices switch { [] => None, [var only] => only, _ => new AnyOf(choices) };
    }

    public static Filter Not(Filter filter) =>
        filter == All ? None : filter == None ? All : filter is Negation negation ? negation.Inner : new Negation(filter);

    /// <summary>The same condition, in a form that the planner will not choose an index for.</summary>
    public static Filter Unindexed(Filter filter) => filter == All ? All : new Negation(new Negation(filter));

    /// <summary>With the missing value, this matches the records that lack the field.</summary>
    public static Filter Equal(Field field, Value value) => In(field, [value]);

    /// <summary>On an attribute with <c>many</c>, this and <see cref="Equal"/> match if any value of the array does.</summary>
    public static Filter In(Field field, IEnumerable<Value> values) =>
        values.Select(field.Type.Item.Comparable).ToHashSet() is { Count: > 0 } set ? new OneOf(field, set) : None;

    public static Filter Compare(Field field, Comparator comparator, Value bound) =>
        new Comparison(field, new Bound(comparator, field.Type.Comparable(bound)));

    /// <summary>The same filter, with each <see cref="Unbound"/> term replaced.</summary>
    public Filter Bind(Func<Filter, Filter> replace) => this switch
    {
        { IsBound: true } => this,
        AllOf all => And([.. all.Parts.Select(part => part.Bind(replace))]),
        AnyOf any => Or([.. any.Parts.Select(part => part.Bind(replace))]),
        Negation negation => Not(negation.Inner.Bind(replace)),
        _ => replace(this),
    };

    public abstract bool Matches(StoredRecord record);

    /// <summary>A fingerprint: equal for filters that were written alike. A cursor is accepted only with the same one.</summary>
    public abstract override string ToString();
}
