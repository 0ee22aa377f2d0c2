[assembly: Relate.Register(typeof(Relate.Model.BoundOperator.Above))]
[assembly: Relate.Register(typeof(Relate.Model.BoundOperator.AtLeast))]
[assembly: Relate.Register(typeof(Relate.Model.BoundOperator.Below))]
[assembly: Relate.Register(typeof(Relate.Model.BoundOperator.AtMost))]

namespace Relate.Model;

/// <summary>Matches the values on one side of its operand.</summary>
internal abstract class BoundOperator(string name, int rank, Comparator comparator) : FilterOperator(name, rank)
{
    public override Filter Read(Operand operand) => operand.IsNull
        ? throw operand.Fault($"{operand.Field}[{Name}] needs a value: nothing is above or below null.")
        : Filter.Compare(operand.Field, comparator, operand.ToValue());

    internal sealed class Above() : BoundOperator("gt", rank: 3, Comparator.Above);

    internal sealed class AtLeast() : BoundOperator("gte", rank: 4, Comparator.AtLeast);

    internal sealed class Below() : BoundOperator("lt", rank: 5, Comparator.Below);

    internal sealed class AtMost() : BoundOperator("lte", rank: 6, Comparator.AtMost);
}
