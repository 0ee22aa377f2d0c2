[assembly: Relate.Register(typeof(Relate.Model.LikeOperator))]

namespace Relate.Model;

internal sealed class LikeOperator() : FilterOperator("like", rank: 8)
{
    public override OperandDescription Takes =>
        new(ValueKind.Text, "A pattern in any letter case: % is any text, _ one character.");

    public override bool TakesPattern => true;

    public override bool AppliesTo(AttributeType type) => type.Kind == ValueKind.Text;

    public override Filter Read(Operand operand)
    {
        var field = operand.Field;
        if (!AppliesTo(field.Type))
        {
            throw operand.Fault($"like works on text, and {field} is a {field.Type.Name}.");
        }

        return operand.TryParse(TextType.Instance, out var pattern) && pattern.Text.Length <= LikePattern.MaxLength
            ? new Likeness(field, new LikePattern(pattern.Text, ignoresAccents: field.Type is FoldedTextType))
            : throw operand.Fault($"{field}[like] needs a pattern of at most {LikePattern.MaxLength} characters.");
    }

    private sealed class Likeness(Field tested, LikePattern pattern) : FieldFilter(tested)
    {
        public override string Wording => $"{Field} like {Show(pattern.Text)}";

        public override bool Matches(StoredRecord record) =>
            record[Field] is { Kind: ValueKind.Text } value && pattern.Matches(value.Text);

        public override string ToString() => $"{Field} like {Spell(pattern.Text)}";
    }
}
