using System.Globalization;
using System.Text.RegularExpressions;

namespace Relate.Transfer;

/// <summary>Dates as people and spreadsheets write them. Each is put into ISO 8601, and read as the engine reads that.</summary>
internal static partial class DateSpelling
{
    private const int LongestSpelling = 80;
    private const int ShortestMonthName = 3;

    private static readonly string[] MonthNames = DateTimeFormatInfo.InvariantInfo.MonthNames;

    /// <returns>The missing value if the text is no date in this order, or leaves its century open.</returns>
    public static Value Read(string text, DateOrder order, int? twoDigitYearMax)
    {
        if (Instants.TryParse(text, out var instant))
        {
            return instant;
        }

        text = text.Length > LongestSpelling ? "" : LooseName.Narrow(text);
        if (EpochMilliseconds().IsMatch(text))
        {
            return DateTimeOffset.FromUnixTimeMilliseconds(Number(text));
        }

        var match = Spelling().Match(text);
        return match.Success
            && Instants.TryParse($"{Day(match, order, twoDigitYearMax)}T{Time(match)}{Offset(match)}", out instant)
            ? instant
            : Value.Missing;
    }

    private static string Day(Match match, DateOrder order, int? twoDigitYearMax)
    {
        var (yearPart, monthPart, dayPart) = order switch
        {
            _ when !match.Groups["first"].Success => ("year", "month", "day"),
            DateOrder.Dmy => ("third", "second", "first"),
            DateOrder.Mdy => ("third", "first", "second"),
            _ => ("first", "second", "third"),
        };

        // Four digits are a year, even where the order expects the day.
        var day = match.Groups[dayPart].Length > 2 ? 0 : Part(match, dayPart);
        var month = match.Groups["name"] is { Success: true } name ? MonthOf(name.Value) : Part(match, monthPart);
        var year = (match.Groups[yearPart].Length, twoDigitYearMax) switch
        {
            (4, _) => Part(match, yearPart),
            (2, { } latest) => latest - ((latest - Part(match, yearPart)) % 100),
            _ => 0,
        };

        return string.Create(CultureInfo.InvariantCulture, $"{year:D4}-{month:D2}-{day:D2}");
    }

    private static string Time(Match match)
    {
        var hour = Part(match, "hour");
        if (match.Groups["half"] is { Success: true } half)
        {
            hour = hour is < 1 or > 12 ? -1 : (hour % 12) + (half.Value is "p" or "P" ? 12 : 0);
        }

        return string.Create(
            CultureInfo.InvariantCulture,
            $"{hour:D2}:{Part(match, "minute"):D2}:{Part(match, "seconds"):D2}{match.Groups["fraction"]}");
    }

    private static string Offset(Match match) => match.Groups["sign"] is { Success: true } sign
        ? string.Create(CultureInfo.InvariantCulture, $"{sign}{Part(match, "offsetHours"):D2}:{Part(match, "offsetMinutes"):D2}")
        : "Z";

    private static long MonthOf(string name) =>
        name.Length < ShortestMonthName
            ? 0
            : Array.FindIndex(MonthNames, month => month.StartsWith(name, StringComparison.OrdinalIgnoreCase)) + 1;

    private static long Part(Match match, string name) => match.Groups[name] is { Success: true } part ? Number(part.Value) : 0;

    private static long Number(string digits) => long.Parse(digits, CultureInfo.InvariantCulture);

    /// <summary>A shorter number could as well count seconds, or a spreadsheet's days.</summary>
    [GeneratedRegex(@"\A-?[0-9]{12,13}\z")]
    private static partial Regex EpochMilliseconds();

    [GeneratedRegex(
        """
        \A(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,?\ +)?
        (?: (?<year>[0-9]{4}) (?:[-/.]\ ?|年) (?<month>[0-9]{1,2}) (?:[-/.]\ ?|月) (?<day>[0-9]{1,2}) [.日]?
          | (?<year>(?:19|20)[0-9]{2}) (?<month>[0-9]{2}) (?<day>[0-9]{2})
          | (?<first>[0-9]{1,2}) [-/.]\ ? (?<second>[0-9]{1,2}) [-/.]\ ? (?<third>[0-9]{4}|[0-9]{1,2}) \.?
          | (?<day>[0-9]{1,2}) (?:st|nd|rd|th|\.)? (?:\ of)? [-/\ ]? (?<name>[a-z]+) \.?,? [-/\ ]? (?<year>[0-9]{4}|[0-9]{2})
          | (?<name>[a-z]+) \.? [-/\ ] (?<day>[0-9]{1,2}) (?:st|nd|rd|th)? (?:,\ ?|[-/\ ]) (?<year>[0-9]{4}|[0-9]{2})
          | (?<year>[0-9]{4}) [-/\ ] (?<name>[a-z]+) [-/\ ] (?<day>[0-9]{1,2})
        )
        (?: (?:T|,?\ +(?:at\ )?)
            (?<hour>[0-9]{1,2}) : (?<minute>[0-9]{2}) (?: : (?<seconds>[0-9]{2}) (?<fraction>[.,][0-9]{1,12})? )?
            (?:\ ?(?<half>[ap])\.?m\.?)?
            \ ?(?:Z|UTC|GMT)? (?:(?<sign>[+-]) (?<offsetHours>[0-9]{1,2}) (?::?(?<offsetMinutes>[0-9]{2}))?)?
        )?\z
        """,
        RegexOptions.IgnorePatternWhitespace | RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Spelling();
}
