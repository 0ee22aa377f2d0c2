using System.Globalization;
using System.Text.RegularExpressions;

namespace Relate.Transfer;

/// <summary>
/// A date, a time or both, as a Strict Open XML workbook stores them: in ISO 8601 rather than as a number of days. Excel
/// spells out the noise of its binary fraction there, so half past eight is 08:29:59.99999999999680275.
/// </summary>
/// <param name="Day">Null for a bare time.</param>
/// <param name="Time">Since the start of that day in UTC, rounded to the millisecond.</param>
internal readonly partial record struct StrictDate(DateTimeOffset? Day, TimeSpan Time)
{
    /// <summary>A bare time is sometimes given the day from which workbooks count: 30 or 31 December 1899.</summary>
    public bool IsBareTime => Day is null or { Year: 1899, Month: 12, Day: >= 30 };

    public static StrictDate? Parse(string text)
    {
        if (Spelling().Match(text) is not { Success: true, Length: > 0 } match)
        {
            return null;
        }

        var seconds = (Part("hours") * 3600) + (Part("minutes") * 60) + Part("seconds");
        var time = TimeSpan.FromMilliseconds((long)Math.Round(seconds * 1000));
        return !match.Groups["day"].Success ? new(null, time)
            : Instants.TryParse(match.Groups["day"].Value, out var day) ? new(day, time)
            : null;

        double Part(string name) =>
            match.Groups[name] is { Success: true } part ? double.Parse(part.ValueSpan, CultureInfo.InvariantCulture) : 0;
    }

    [GeneratedRegex(
        """
        \A(?: (?<day>[0-9]{4}-[0-9]{2}-[0-9]{2})?
              (?:T?(?<hours>[0-9]{2}):(?<minutes>[0-9]{2})(?::(?<seconds>[0-9]{2}(?:\.[0-9]+)?))?Z?)?
            | PT(?:(?<hours>[0-9]{1,6})H)?(?:(?<minutes>[0-9]{1,6})M)?(?:(?<seconds>[0-9]{1,6}(?:\.[0-9]+)?)S)?
        )\z
        """,
        RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex Spelling();
}
