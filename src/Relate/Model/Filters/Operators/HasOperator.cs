[assembly: Relate.Register(typeof(Relate.Model.HasOperator.One))]
[assembly: Relate.Register(typeof(Relate.Model.HasOperator.Any))]
[assembly: Relate.Register(typeof(Relate.Model.HasOperator.Every))]

namespace Relate.Model;

/// <summary>Looks for values in an attribute with <c>many</c>, as <c>tags[has]=red</c> does.</summary>
internal abstract class HasOperator(string name) : FilterOperator(name)
{
    public sealed override bool AppliesTo(AttributeType type) => type is { IsMany: true, Item.IsComparable: true };

    public sealed override Filter Read(Operand operand)
    {
        var field = operand.Field;
        if (!AppliesTo(field.Type))
        {
            throw operand.Fault(field.IsMany
                ? $"{field} is {field.Type.Name}, so a filter can only ask whether it is null."
                : $"{Name} works on an attribute with many, and {field} holds one value. Use eq or in.");
        }

        var wanted = TakesList ? operand.RequireItems(Name) : [operand];
        return Match(field, wanted.Select(item => item.IsNull
            ? throw operand.Fault($"An array never holds null. To find the records with no {field}, use {field}[null]=true.")
            : item.ToItem()));
    }

    protected virtual Filter Match(Field field, IEnumerable<Value> values) => Filter.In(field, values);

    internal sealed class One() : HasOperator("has");

    internal sealed class Any() : HasOperator("hasAny")
    {
        public override OperandDescription Takes => new(ValueKind.Text, "Values, with commas between them. One must be there.");

        public override bool TakesList => true;
    }

    internal sealed class Every() : HasOperator("hasAll")
    {
        public override OperandDescription Takes => new(ValueKind.Text, "Values, with commas between them. All must be there.");

        public override bool TakesList => true;

        protected override Filter Match(Field field, IEnumerable<Value> values) =>
            Filter.And([.. values.Distinct().Select(value => Filter.Equal(field, value))]);
    }
}
