[assembly: Relate.Register(typeof(Relate.Model.IncrementOperator))]

namespace Relate.Model;

/// <summary>Adds to a number, exactly. A missing number counts as 0.</summary>
internal sealed class IncrementOperator() : UpdateOperator("$inc")
{
    public static IncrementOperator Instance { get; } = new();

    public override string WorksOn => "a number";

    public override bool Fits(Field attribute) => attribute.Type is NumberType;

    public override Value Apply(Field attribute, Value current, Value operand)
    {
        var sum = current.Kind == ValueKind.Number ? current.Number + operand.Number : operand.Number;
        return attribute.Type.TryParse(sum.ToString(), out var value)
            ? value
            : throw new RecordValidationException(
                attribute.Name, $"{attribute} must be {attribute.Type.Expected}, and the result of this {Name} is not.");
    }
}
