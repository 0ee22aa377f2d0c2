using System.Globalization;
using System.Text.RegularExpressions;
using ExcelNumberFormat;

namespace Relate.Transfer;

/// <summary>A cell's number format. Only the format tells that a number is a date, or has leading zeros.</summary>
/// <param name="Format">Null for a built-in format of plain numbers.</param>
internal readonly partial record struct NumberStyle(NumberFormat? Format)
{
    private const int LongestFormat = 255;

    /// <summary>Excel allows about 250.</summary>
    private const int MostFormats = 2000;

    /// <summary>Excel allows about 65,000.</summary>
    private const int MostStyles = 500_000;

    private static readonly NumberStyle Date = new(new NumberFormat("yyyy-mm-dd"));
    private static readonly NumberStyle Duration = new(new NumberFormat("[h]:mm:ss"));
    private static readonly NumberStyle Time = new(new NumberFormat("h:mm:ss"));
    private static readonly NumberStyle PreciseTime = new(new NumberFormat("mm:ss.0"));

    /// <summary>The format without its quoted text, colours and locale.</summary>
    private string Code => Literal().Replace(Format?.FormatString ?? "", " ");

    private bool ShowsOnlyTime => Code.Contains(':') && !Code.AsSpan().ContainsAny("yYdD");

    /// <summary>The style of each cell format, in the order that cells number them.</summary>
    public static List<NumberStyle> ReadAll(XmlPart part)
    {
        var custom = new Dictionary<int, NumberStyle>();
        var styles = new List<NumberStyle>();
        for (var isForCells = false; part.MoveNext() && part.Name != "cellStyles";)
        {
            isForCells |= part.Name == "cellXfs";
            var id = XmlPart.Integer(part["numFmtId"]) ?? 0;
            if (part.Name == "numFmt" && part["formatCode"] is { Length: <= LongestFormat } code)
            {
                custom[id] = custom.Count < MostFormats ? Custom(code) : throw XmlPart.Unreadable();
            }
            else if (part.Name == "xf" && isForCells)
            {
                styles.Add(styles.Count < MostStyles ? custom.GetValueOrDefault(id, BuiltIn(id)) : throw XmlPart.Unreadable());
            }
        }

        return styles;
    }

    public Cell ToCell(string stored, DateSystem dates)
    {
        if (!double.TryParse(stored, NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
            || !ExactNumber.TryParse(Meant(stored, number), out var exact))
        {
            return Cell.Of(stored);
        }

        if (Format is { IsDateTimeFormat: true } && number is >= 0 and < 1)
        {
            return Cell.Of(Clock(number * TimeSpan.MillisecondsPerDay));
        }

        if (Format is { IsDateTimeFormat: true } && dates.Spell(number) is { } date)
        {
            return Cell.Of(date);
        }

        var text = exact.ToString();
        return Format is { IsTimeSpanFormat: true } && Math.Abs(number) < TimeSpan.MaxValue.Days
            ? Cell.Of(Clock(number * TimeSpan.MillisecondsPerDay))
            : new Cell(CellKind.Number, text) { Shown = CodeOf(number, text) };
    }

    /// <summary>Reads a cell that holds ISO 8601, to the same text as the number of days would give.</summary>
    public Cell ToDateCell(string stored) => Cell.Of(StrictDate.Parse(stored) switch
    {
        { Day: null } time => Clock(time.Time.TotalMilliseconds),
        { IsBareTime: true } time when time.Time > TimeSpan.Zero || ShowsOnlyTime => Clock(time.Time.TotalMilliseconds),
        { Day: { } day, Time: var time } when DateTimeOffset.MaxValue - day > time => DateSystem.Spell(day + time),
        _ => stored,
    });

    /// <summary>The library knows neither Japanese weekdays (aaa) nor LibreOffice's quarters (QQ) and weeks (WW).</summary>
    private static NumberStyle Custom(string code)
    {
        var format = new NumberFormat(code);
        var bare = Literal().Replace(code, " ");
        return format is { IsDateTimeFormat: false, IsTimeSpanFormat: false }
            && DatePart().IsMatch(bare)
            && !Digit().IsMatch(bare)
                ? Date
                : new(format);
    }

    [GeneratedRegex(@"""[^""]*""|\[[^\]]*\]|[\\_*].")]
    private static partial Regex Literal();

    [GeneratedRegex("yy|dd|aaa|qq|ww", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex DatePart();

    /// <summary>Finds a digit placeholder, which shows that "0 qq" is a number with a unit and not a date.</summary>
    [GeneratedRegex(@"[#?]|(?<![sS][.,]0*)0")]
    private static partial Regex Digit();

    /// <summary>The formats that ECMA-376 numbers rather than spells out, the East Asian and Thai ones included.</summary>
    private static NumberStyle BuiltIn(int id) => id switch
    {
        46 or 79 => Duration,
        (>= 18 and <= 21) or 45 => Time,
        47 or 80 => PreciseTime,
        (>= 14 and <= 22) or (>= 27 and <= 36) or (>= 50 and <= 58) or (>= 71 and <= 81) => Date,
        _ => default,
    };

    /// <summary>
    /// A spreadsheet keeps 15 digits, and the rest of a stored 0.30000000000000004 is an accident of binary arithmetic.
    /// A whole number that is spelled out is exact, though a double may not hold it.
    /// </summary>
    private static string Meant(string stored, double number) =>
        stored.AsSpan().TrimStart('-').ContainsAnyExceptInRange('0', '9')
            ? number.ToString(double.IsInteger(number) ? "R" : "G15", CultureInfo.InvariantCulture)
            : stored;

    /// <summary>
    /// A time of day such as 08:30:00, or a duration such as 36:00:00. It is rounded to the second as the sheet shows it,
    /// unless the format shows fractions of one.
    /// </summary>
    private string Clock(double milliseconds)
    {
        var step = Code.Contains(".0", StringComparison.Ordinal) ? 1 : 1000;
        var span = TimeSpan.FromMilliseconds(Math.Round(Math.Abs(milliseconds) / step, MidpointRounding.AwayFromZero) * step);
        var hours = ((long)span.TotalHours).ToString(CultureInfo.InvariantCulture)
            .PadLeft(Format is { IsTimeSpanFormat: true } ? 1 : 2, '0');
        var rest = span.ToString(span.Milliseconds == 0 ? "mm':'ss" : "mm':'ss'.'fff", CultureInfo.InvariantCulture);
        return $"{(milliseconds < 0 ? "-" : "")}{hours}:{rest}";
    }

    /// <summary>A whole number as a format such as 00000-0000 or "INV-"000 shows it, unless that leaves digits out.</summary>
    private string? CodeOf(double number, string text) =>
        Format is { IsValid: true, IsDateTimeFormat: false, IsTimeSpanFormat: false }
        && !Format.FormatString.Contains(',')
        && text.All(char.IsAsciiDigit)
        && Format.Format(number, CultureInfo.InvariantCulture).Trim() is var shown
        && string.Concat(shown.Where(char.IsAsciiDigit)).EndsWith(text, StringComparison.Ordinal)
            ? shown
            : null;
}
