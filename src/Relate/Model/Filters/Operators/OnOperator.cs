[assembly: Relate.Register(typeof(Relate.Model.OnOperator))]

namespace Relate.Model;

/// <summary>Matches the instants of one calendar day, as <c>at[on]=2024-03-10</c> does.</summary>
internal sealed class OnOperator() : FilterOperator("on")
{
    public override OperandDescription Takes => new(ValueKind.Text, "A whole day, in $timeZone.", Format: "date");

    public override bool AppliesTo(AttributeType type) => type is DateType or DayType;

    public override Filter Read(Operand operand)
    {
        var field = operand.Field;
        if (!AppliesTo(field.Type))
        {
            throw operand.Fault($"on works on dates, and {field} is a {field.Type.Name}.");
        }

        if (!operand.TryParse(TextType.Instance, out var text) || !Days.TryParse(text.Text, out var day))
        {
            throw operand.Fault($"{field}[on] needs a day with no time, such as 2024-03-10, not {operand}.");
        }

        if (field.Type is DayType)
        {
            return Filter.Equal(field, text);
        }

        var (first, last) = Days.InstantsOf(day, operand.TimeZone);
        return Filter.And(Filter.Compare(field, Comparator.AtLeast, first), Filter.Compare(field, Comparator.AtMost, last));
    }
}
