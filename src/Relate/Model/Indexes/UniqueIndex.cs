[assembly: Relate.Register(typeof(Relate.Model.UniqueIndex))]

namespace Relate.Model;

/// <summary>
/// Has each record under a key that a second record cannot take. A record with no value or empty text in one of the columns
/// is left out, so any number of those may exist.
/// </summary>
internal sealed class UniqueIndex : IndexKind
{
    public static UniqueIndex Instance { get; } = new();

    public override string Name => "Unique";

    public override bool IsUnique => true;

    public override Value[][] EntriesOf(Value[] values) => Array.Exists(values, value => value.IsBlank) ? [] : [values];

    public override bool HoldsMissing(int column) => false;

    public override string Describe(IReadOnlyList<IndexColumn> columns) => $"unique {string.Join(", ", columns)}";
}
