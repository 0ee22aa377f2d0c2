using System.Globalization;
using System.Text.RegularExpressions;

namespace Relate;

/// <summary>Dates as the product reads and writes them: instants in UTC, to the millisecond, in the years 1 to 9999.</summary>
internal static partial class Instants
{
    public const string Expected =
        "an ISO 8601 date such as 2024-01-02T03:04:05Z, or milliseconds since 1970, in the years 1 to 9999";

    public static readonly long Earliest = DateTimeOffset.MinValue.ToUnixTimeMilliseconds();
    public static readonly long Latest = DateTimeOffset.MaxValue.ToUnixTimeMilliseconds();

    public static DateTimeOffset Truncate(DateTimeOffset instant) =>
        DateTimeOffset.FromUnixTimeMilliseconds(instant.ToUnixTimeMilliseconds());

    public static string Format(DateTimeOffset instant) =>
        instant.UtcDateTime.ToString("yyyy'-'MM'-'dd'T'HH':'mm':'ss'.'fff'Z'", CultureInfo.InvariantCulture);

    public static bool TryFromMilliseconds(long milliseconds, out DateTimeOffset instant)
    {
        var fits = milliseconds >= Earliest && milliseconds <= Latest;
        instant = fits ? DateTimeOffset.FromUnixTimeMilliseconds(milliseconds) : default;
        return fits;
    }

    /// <summary>Reads ISO 8601 and nothing looser, since 01/02/2024 is two different days. No offset means UTC.</summary>
    public static bool TryParse(string text, out DateTimeOffset instant)
    {
        instant = default;
        if (Iso8601().Match(text) is not { Success: true } match)
        {
            return false;
        }

        var (year, month, day) = (Part("year"), Part("month"), Part("day"));
        if (year < 1 || day > DateTime.DaysInMonth(year, month))
        {
            return false;
        }

        var milliseconds = int.Parse(match.Groups["fraction"].Value.PadRight(3, '0').AsSpan(0, 3), CultureInfo.InvariantCulture);
        var local = new DateTimeOffset(
            year, month, day, Part("hour"), Part("minute"), Part("second"), milliseconds, TimeSpan.Zero);
        var offsetMinutes = ((Part("offsetHours") * 60) + Part("offsetMinutes")) * (match.Groups["sign"].Value == "-" ? -1 : 1);
        return TryFromMilliseconds(local.ToUnixTimeMilliseconds() - (offsetMinutes * 60_000L), out instant);

        int Part(string name) =>
            match.Groups[name] is { Success: true } part ? int.Parse(part.ValueSpan, CultureInfo.InvariantCulture) : 0;
    }

    [GeneratedRegex(
        """
        \A(?<year>[0-9]{4})-(?<month>0[1-9]|1[0-2])-(?<day>0[1-9]|[12][0-9]|3[01])
        (?:[Tt\ ](?<hour>[01][0-9]|2[0-3]):(?<minute>[0-5][0-9])(?::(?<second>[0-5][0-9])(?:[.,](?<fraction>[0-9]{1,12}))?)?
           (?:\ ?(?:[Zz]|(?<sign>[+-])(?<offsetHours>[01][0-9]|2[0-3])(?::?(?<offsetMinutes>[0-5][0-9]))?))?
        )?\z
        """,
        RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex Iso8601();
}
