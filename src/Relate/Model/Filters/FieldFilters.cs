namespace Relate.Model;

internal enum Comparator
{
    Above,
    AtLeast,
    Below,
    AtMost,
}

/// <summary>One end of a range of values, such as "at least 5". A missing value is within no bound.</summary>
internal readonly record struct Bound(Comparator Comparator, Value Value)
{
    public bool IsLower => Comparator is Comparator.Above or Comparator.AtLeast;

    public bool IsInclusive => Comparator is Comparator.AtLeast or Comparator.AtMost;

    public bool Admits(Value other) =>
        !other.IsMissing && other.CompareTo(Value) is var order && (order == 0 ? IsInclusive : (order > 0) == IsLower);
}

/// <summary>A condition on one field. The values that it holds are in their comparable form.</summary>
internal abstract class FieldFilter(Field tested) : Filter
{
    public Field Field => tested;

    public sealed override IEnumerable<Field> Fields => [tested];

    /// <summary>Bounds that every matching value is within. The planner reads only that part of an index.</summary>
    public virtual IReadOnlyList<Bound> Range => [];

    /// <summary>The condition for a person to read, such as <c>value &gt;= 5</c>.</summary>
    public virtual string Wording => ToString();

    /// <summary>
    /// A value in <c>ToString</c>. Text carries its length, so that the one text "a, b" differs from "a" and "b".
    /// </summary>
    protected static string Spell(Value value) =>
        value.Kind == ValueKind.Text ? $"{value.Text.Length}:{value}" : value.ToString();

    /// <summary>A value in <see cref="Wording"/>.</summary>
    protected static string Show(Value value) => value.Kind == ValueKind.Text ? $"\"{value}\"" : value.ToString();
}

/// <summary>Matches a set of values, or an array that has any of them. The planner looks each of them up.</summary>
internal sealed class OneOf(Field tested, HashSet<Value> values) : FieldFilter(tested)
{
    public IReadOnlySet<Value> Values => values;

    public override string Wording => values.Count == 1
        ? $"{Field} {(Field.IsMany && !values.Contains(Value.Missing) ? "has" : "=")} {Show(values.Single())}"
        : $"{Field} {(Field.IsMany ? "has any of" : "in")} ({string.Join(", ", values.Order().Select(Show))})";

    public override bool Matches(StoredRecord record) =>
        Field.IsMany ? values.Overlaps(record.Comparables(Field)) : values.Contains(record.Comparable(Field));

    public override string ToString() => $"{Field} in ({string.Join(", ", values.Order().Select(Spell))})";
}

/// <summary>Matches the values within one bound.</summary>
internal sealed class Comparison(Field tested, Bound bound) : FieldFilter(tested)
{
    public override IReadOnlyList<Bound> Range { get; } = [bound];

    public override string Wording =>
        $"{Field} {(bound.IsLower ? ">" : "<")}{(bound.IsInclusive ? "=" : "")} {Show(bound.Value)}";

    public override bool Matches(StoredRecord record) => bound.Admits(record.Comparable(Field));

    public override string ToString() => $"{Field} {bound.Comparator} {Spell(bound.Value)}";
}
