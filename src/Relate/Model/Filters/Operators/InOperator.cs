[assembly: Relate.Register(typeof(Relate.Model.InOperator))]

namespace Relate.Model;

internal sealed class InOperator() : FilterOperator("in", rank: 7)
{
    public override OperandDescription Takes =>
        new(ValueKind.Text, "Values, with commas between them. If one holds a comma, send each as `field[in][]=value`.");

    public override bool TakesList => true;

    public override Filter Read(Operand operand) =>
        Filter.In(operand.Field, operand.RequireItems(Name).Select(item => item.ToValue()));
}
