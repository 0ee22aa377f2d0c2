using System.Globalization;

namespace Relate.Transfer;

/// <summary>How a workbook counts days.</summary>
/// <param name="CountsFrom1904">As old versions of Excel for the Mac do.</param>
/// <param name="IsCalc">LibreOffice Calc has no false leap day, and shows early dates in the Julian calendar.</param>
internal readonly record struct DateSystem(bool CountsFrom1904, bool IsCalc)
{
    /// <summary>Excel takes 1900 for a leap year, so the days before its 29 February are counted from one day later.</summary>
    private const int FalseLeapDay = 60;

    private static readonly DateTimeOffset DayZero1900 = new(1899, 12, 30, 0, 0, 0, TimeSpan.Zero);
    private static readonly DateTimeOffset DayZero1904 = new(1904, 1, 1, 0, 0, 0, TimeSpan.Zero);
    private static readonly DateTimeOffset FirstGregorianDay = new(1582, 10, 15, 0, 0, 0, TimeSpan.Zero);
    private static readonly JulianCalendar Julian = new();

    /// <summary>An instant in ISO 8601, without its time if that is midnight.</summary>
    public static string Spell(DateTimeOffset instant) => instant.TimeOfDay == TimeSpan.Zero
        ? instant.ToString("yyyy'-'MM'-'dd", CultureInfo.InvariantCulture)
        : Instants.Format(instant);

    /// <returns>The date that the sheet shows, in ISO 8601, or null if it is out of range.</returns>
    public string? Spell(double days)
    {
        var zero = CountsFrom1904 ? DayZero1904 : DayZero1900.AddDays(!IsCalc && days is >= 1 and < FalseLeapDay ? 1 : 0);
        var milliseconds = (long)(zero.ToUnixTimeMilliseconds() + Math.Round(days * TimeSpan.MillisecondsPerDay));
        if (!Instants.TryFromMilliseconds(milliseconds, out var instant))
        {
            return null;
        }

        var text = Spell(instant);
        return IsCalc && instant < FirstGregorianDay ? JulianDay(instant.UtcDateTime) + text["yyyy-MM-dd".Length..] : text;
    }

    private static string JulianDay(DateTime day) => string.Create(
        CultureInfo.InvariantCulture, $"{Julian.GetYear(day):D4}-{Julian.GetMonth(day):D2}-{Julian.GetDayOfMonth(day):D2}");
}
