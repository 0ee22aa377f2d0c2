[assembly: Relate.Register(typeof(Relate.Model.NullOperator))]

namespace Relate.Model;

internal sealed class NullOperator() : FilterOperator("null", rank: 9)
{
    public override OperandDescription Takes =>
        new(ValueKind.Boolean, "True for records with no value, false for those with one.");

    public override bool AppliesTo(AttributeType type) => true;

    public override Filter Read(Operand operand)
    {
        var missing = Filter.Equal(operand.Field, Value.Missing);
        return operand.TryParse(BooleanType.Instance, out var isNull)
            ? isNull.Boolean ? missing : Filter.Not(missing)
            : throw operand.Fault($"{operand.Field}[null] must be true or false.");
    }
}
