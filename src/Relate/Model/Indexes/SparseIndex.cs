[assembly: Relate.Register(typeof(Relate.Model.SparseIndex))]

namespace Relate.Model;

/// <summary>A sorted index that leaves out the records with no value in its first column. Each ref has one.</summary>
internal sealed class SparseIndex : IndexKind
{
    public static SparseIndex Instance { get; } = new();

    public override string Name => "Sparse";

    public override Value[][] EntriesOf(Value[] values) => values[0].IsMissing ? [] : [values];

    public override bool HoldsMissing(int column) => column > 0;

    public override string Describe(IReadOnlyList<IndexColumn> columns) => $"ref {string.Join(", ", columns)}";
}
