using System.Globalization;

namespace Relate;

/// <summary>A span of the calendar that dates can be grouped by. The names of its spans sort in the order of time.</summary>
public enum CalendarPeriod
{
    /// <summary>Named as in <c>2024-03-05</c>.</summary>
    Day,

    /// <summary>From Monday to Sunday, in the year of its Thursday as ISO 8601 has it. Named as in <c>2024-W10</c>.</summary>
    Week,

    /// <summary>Named as in <c>2024-03</c>.</summary>
    Month,

    /// <summary>Three months, from January, April, July or October. Named as in <c>2024-Q1</c>.</summary>
    Quarter,

    /// <summary>Named as in <c>2024</c>.</summary>
    Year,
}

internal static class CalendarPeriods
{
    /// <summary>As <c>$groupBy</c> spells them.</summary>
    public static IReadOnlyDictionary<string, CalendarPeriod> ByName { get; } = new OrderedDictionary<string, CalendarPeriod>(
        Enum.GetValues<CalendarPeriod>().Select(period => KeyValuePair.Create(Spell(period), period)));

    public static string Spell(CalendarPeriod period) => period.ToString().ToLowerInvariant();

    /// <summary>The name of the span that the day is in.</summary>
    public static string NameOf(CalendarPeriod period, DateOnly day)
    {
        var invariant = CultureInfo.InvariantCulture;
        return period switch
        {
            CalendarPeriod.Day => day.ToString("O", invariant),
            CalendarPeriod.Week => string.Create(invariant, $"{ISOWeek.GetYear(day):D4}-W{ISOWeek.GetWeekOfYear(day):D2}"),
            CalendarPeriod.Month => string.Create(invariant, $"{day.Year:D4}-{day.Month:D2}"),
            CalendarPeriod.Quarter => string.Create(invariant, $"{day.Year:D4}-Q{(day.Month + 2) / 3}"),
            CalendarPeriod.Year => day.Year.ToString("D4", invariant),
            _ => throw new ArgumentOutOfRangeException(nameof(period), period, "There is no such period."),
        };
    }
}
