using System.Globalization;

namespace Relate;

/// <summary>Calendar days in a time zone, where one can be 23 or 25 hours long and need not begin at midnight.</summary>
internal static class Days
{
    private const long MillisecondsInADay = 86_400_000;

    private const string Spelling = "yyyy'-'MM'-'dd";

    public static bool TryParse(string text, out DateOnly day) =>
        DateOnly.TryParseExact(text, Spelling, CultureInfo.InvariantCulture, DateTimeStyles.None, out day);

    public static string Format(DateOnly day) => day.ToString(Spelling, CultureInfo.InvariantCulture);

    /// <summary>Windows' names are refused, since they would work on some machines only.</summary>
    public static TimeZoneInfo ZoneNamed(string name, string parameter) =>
        TimeZoneInfo.TryFindSystemTimeZoneById(name, out var zone) && zone.HasIanaId
            ? zone
            : throw new RecordValidationException(
                parameter, $"There is no time zone {Quote.Text(name)}. Use an IANA name such as America/New_York, or UTC.");

    /// <summary>The day that the zone's clocks show at an instant, or the nearest one in the years 1 to 9999.</summary>
    public static DateOnly DayOf(DateTimeOffset instant, TimeZoneInfo zone) =>
        DateOnly.FromDateTime(At(ClocksAt(instant.ToUnixTimeMilliseconds(), zone)).UtcDateTime);

    /// <summary>The first and last milliseconds of the day, as far as it lies in the years 1 to 9999.</summary>
    public static (DateTimeOffset First, DateTimeOffset Last) InstantsOf(DateOnly day, TimeZoneInfo zone)
    {
        var midnight = new DateTimeOffset(day, TimeOnly.MinValue, TimeSpan.Zero).ToUnixTimeMilliseconds();
        return (At(WhenClocksReach(midnight, zone)), At(WhenClocksReach(midnight + MillisecondsInADay, zone) - 1));
    }

    /// <summary>The instant of a local time, by binary search, which works even if daylight saving skips or repeats it.</summary>
    private static long WhenClocksReach(long localTime, TimeZoneInfo zone)
    {
        var (tooEarly, reached) = (localTime - MillisecondsInADay, localTime + MillisecondsInADay);
        while (reached - tooEarly > 1)
        {
            var middle = tooEarly + ((reached - tooEarly) / 2);
            (tooEarly, reached) = ClocksAt(middle, zone) < localTime ? (middle, reached) : (tooEarly, middle);
        }

        return reached;
    }

    private static long ClocksAt(long instant, TimeZoneInfo zone) =>
        instant + (long)zone.GetUtcOffset(At(instant)).TotalMilliseconds;

    private static DateTimeOffset At(long milliseconds) =>
        DateTimeOffset.FromUnixTimeMilliseconds(Math.Clamp(milliseconds, Instants.Earliest, Instants.Latest));
}
