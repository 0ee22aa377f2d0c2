[assembly: Relate.Register(typeof(Relate.Model.EqualOperator))]

namespace Relate.Model;

internal sealed class EqualOperator() : FilterOperator(Implied, rank: 1)
{
    /// <summary>The operator of a term that names none, such as <c>stage=won</c>.</summary>
    public const string Implied = "eq";

    public override Filter Read(Operand operand) => Filter.Equal(operand.Field, operand.ToValue());
}
