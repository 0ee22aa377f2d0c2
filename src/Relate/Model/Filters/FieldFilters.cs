using Relate.Records;
using Relate.Schema;
using Relate.Values;

namespace Relate.Queries;

internal enum Comparator
{
    Above,
    AtLeast,
    Below,
    AtMost,
}

/// <summary>A condition on one field. The values that it holds are in their comparable form.</summary>
internal abstract class FieldFilter(Field tested) : Filter
{
    public Field Field => tested;

    public sealed override IEnumerable<Field> Fields => [tested];

    protected static string Spell(Value value) =>
        value.Kind == ValueKind.Text ? $"{value.Text.Length}:{value}" : value.ToString();
}

internal sealed class OneOf(Field tested, HashSet<Value> values) : FieldFilter(tested)
{
    public IReadOnlySet<Value> Values => values;

    public override bool Matches(StoredRecord record) => values.Contains(record.Comparable(Field));

    public override string ToString() => $"{Field} in ({string.Join(", ", values.Order().Select(Spell))})";
}

/// <summary>A missing value is neither above nor below anything.</summary>
internal sealed class Comparison(Field tested, Comparator comparator, Value bound) : FieldFilter(tested)
{
    public Value Bound => bound;

    public bool IsLowerBound => comparator is Comparator.Above or Comparator.AtLeast;

    public bool IncludesBound => comparator is Comparator.AtLeast or Comparator.AtMost;

    public override bool Matches(StoredRecord record) =>
        record.Comparable(Field) is { IsMissing: false } value
        && value.CompareTo(bound) is var order
        && (order == 0 ? IncludesBound : (order > 0) == IsLowerBound);

    public override string ToString() => $"{Field} {comparator} {Spell(bound)}";
}

internal sealed class Likeness(Field tested, LikePattern pattern) : FieldFilter(tested)
{
    public string Pattern => pattern.Text;

    public override bool Matches(StoredRecord record) =>
        record[Field] is { Kind: ValueKind.Text } value && pattern.Matches(value.Text);

    public override string ToString() => $"{Field} like {Spell(pattern.Text)}";
}
