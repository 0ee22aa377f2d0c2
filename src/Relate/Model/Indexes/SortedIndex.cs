[assembly: Relate.Register(typeof(Relate.Model.SortedIndex))]

namespace Relate.Model;

/// <summary>Has every record, in the order of the columns and then newest first.</summary>
internal sealed class SortedIndex : IndexKind
{
    public static SortedIndex Instance { get; } = new();

    public override string Name => "Sorted";

    public override Value[][] EntriesOf(Value[] values) => [values];

    public override bool HoldsMissing(int column) => true;

    public override string Describe(IReadOnlyList<IndexColumn> columns) =>
        $"[{string.Join(", ", columns.Select(column => $"\"{column}\""))}]";
}
