[assembly: Relate.Register(typeof(Relate.Model.InOperator))]

namespace Relate.Model;

internal sealed class InOperator() : FilterOperator("in", rank: 7)
{
    public override OperandDescription Takes =>
        new(ValueKind.Text, "Values, with commas between them. If one holds a comma, send each as `field[in][]=value`.");

    public override bool TakesList => true;

    public override Filter Read(Operand operand)
    {
        var (field, most) = (operand.Field, operand.Limits.MaxInValues);
        var items = operand.Items() ?? throw operand.Fault($"{field}[in] needs an array of values.");
        return items.Skip(most).Any()
            ? throw new LimitExceededException(
                nameof(RelateLimits.MaxInValues), $"{field}[in] has more than {most} values", field.Name)
            : Filter.In(field, items.Select(item => item.ToValue()));
    }
}
