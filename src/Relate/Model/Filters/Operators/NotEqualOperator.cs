[assembly: Relate.Register(typeof(Relate.Model.NotEqualOperator))]

namespace Relate.Model;

/// <summary>Matches every record that <c>eq</c> does not, those that lack the field included.</summary>
internal sealed class NotEqualOperator() : FilterOperator("ne", rank: 2)
{
    public override Filter Read(Operand operand) => Filter.Not(Filter.Equal(operand.Field, operand.ToValue()));
}
