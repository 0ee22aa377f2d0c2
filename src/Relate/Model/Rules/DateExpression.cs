using System.Globalization;
using System.Text.RegularExpressions;

namespace Relate.Model;

/// <summary>The first and last millisecond of what a date expression names: a whole day in UTC, or one instant.</summary>
internal readonly record struct DateSpan(DateTimeOffset Start, DateTimeOffset End)
{
    public static DateSpan Instant(DateTimeOffset instant) => new(instant, instant);

    public static DateSpan DayOf(DateTimeOffset instant)
    {
        var start = new DateTimeOffset(instant.UtcDateTime.Date, TimeSpan.Zero);
        return new DateSpan(start, start.AddTicks(TimeSpan.TicksPerDay - TimeSpan.TicksPerMillisecond));
    }
}

/// <summary>A date that is written out, or that is counted from the time of the write.</summary>
internal sealed partial class DateExpression(Func<DateTimeOffset, DateSpan> at)
{
    public const string Expected = "a date such as 12/31/2024 or 2024-12-31, now, today, tomorrow, yesterday, or such as -1 day";

    /// <summary>Keeps every result within the years that a date can have.</summary>
    private const int FurthestYears = 1000;

    /// <returns>Null if the text is not one.</returns>
    public static DateExpression? Parse(string text) => text.ToLowerInvariant() switch
    {
        "now" => new(DateSpan.Instant),
        "today" => new(DateSpan.DayOf),
        "tomorrow" => new(now => DateSpan.DayOf(now.AddDays(1))),
        "yesterday" => new(now => DateSpan.DayOf(now.AddDays(-1))),
        _ when ((Value)text).AsDate() is { } date => new(_ => text.Contains(':') ? DateSpan.Instant(date) : DateSpan.DayOf(date)),
        var other => ParseRelative(other),
    };

    public DateSpan At(DateTimeOffset now) => at(now);

    private static DateExpression? ParseRelative(string text)
    {
        if (Relative().Match(text) is not { Success: true } match)
        {
            return null;
        }

        var amount = long.Parse(match.Groups["amount"].ValueSpan, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture);
        var (months, milliseconds) = match.Groups["unit"].Value switch
        {
            "ms" or "millisecond" => (0L, amount),
            "s" or "sec" or "second" => (0, amount * TimeSpan.MillisecondsPerSecond),
            "min" or "minute" => (0, amount * TimeSpan.MillisecondsPerMinute),
            "hr" or "hour" => (0, amount * TimeSpan.MillisecondsPerHour),
            "day" => (0, amount * TimeSpan.MillisecondsPerDay),
            "wk" or "week" => (0, amount * 7 * TimeSpan.MillisecondsPerDay),
            "month" => (amount, 0L),
            _ => (amount * 12, 0),
        };
        return Math.Abs(months) > FurthestYears * 12 || Math.Abs(milliseconds) > FurthestYears * 365 * TimeSpan.MillisecondsPerDay
            ? null
            : new(now => DateSpan.Instant(now.AddMonths((int)months).AddMilliseconds(milliseconds)));
    }

    [GeneratedRegex(
        @"\A(?<amount>[+-]?[0-9]{1,9}) *(?<unit>ms|millisecond|s|sec|second|min|minute|hr|hour|day|wk|week|month|yr|year)s?\z")]
    private static partial Regex Relative();
}
