[assembly: Relate.Register(typeof(Relate.Model.DayType))]

namespace Relate.Model;

/// <summary>A calendar day, the same in every time zone. It is text such as <c>2024-03-05</c>, which sorts by day.</summary>
internal sealed class DayType : TextType
{
    public static new DayType Instance { get; } = new();

    public override string Name => "day";

    public override string Expected => "a day with no time, such as 2024-03-05";

    public override string Format => "date";

    public override Value Example => "2026-01-02";

    public override bool IsOnCalendar => true;

    /// <summary>The day on which an instant falls in a time zone.</summary>
    public static Value Of(DateTimeOffset instant, TimeZoneInfo zone) => Days.Format(Days.DayOf(instant, zone));

    /// <summary>The day that begins at this instant in UTC, as a <c>date</c> holds a day. Otherwise it is missing.</summary>
    public static Value BegunBy(DateTimeOffset instant) =>
        instant.UtcDateTime.TimeOfDay == TimeSpan.Zero ? Of(instant, TimeZoneInfo.Utc) : Value.Missing;

    public override bool TryParse(string text, out Value value)
    {
        value = Days.TryParse(text, out var day) ? Days.Format(day) : null;
        return !value.IsMissing;
    }

    public override bool Allows(Value value) => Days.TryParse(value.Text, out _);

    public override DateOnly? DayOf(Value value, TimeZoneInfo zone) =>
        value.Kind == ValueKind.Text && Days.TryParse(value.Text, out var day) ? day : null;
}
