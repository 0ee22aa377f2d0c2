using System.Globalization;
using ExcelNumberFormat;
using Relate.Values;

namespace Relate.Transfer;

/// <summary>What a cell's format says about its number: nothing else marks a date or keeps leading zeros.</summary>
/// <param name="Format">Null for a built-in format of plain numbers.</param>
internal readonly record struct NumberStyle(NumberFormat? Format)
{
    private const int LongestFormat = 255;

    /// <summary>Excel allows about 250.</summary>
    private const int MostFormats = 2000;

    /// <summary>Excel allows about 65,000.</summary>
    private const int MostStyles = 500_000;

    /// <summary>Excel takes 1900 for a leap year, so the days before its 29 February are counted from one day later.</summary>
    private const int FalseLeapDay = 60;

    private static readonly NumberStyle Date = new(new NumberFormat("yyyy-mm-dd"));
    private static readonly NumberStyle Duration = new(new NumberFormat("[h]:mm:ss"));
    private static readonly DateTimeOffset DayZero1900 = new(1899, 12, 30, 0, 0, 0, TimeSpan.Zero);
    private static readonly DateTimeOffset DayZero1904 = new(1904, 1, 1, 0, 0, 0, TimeSpan.Zero);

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
                custom[id] = custom.Count < MostFormats ? new(new NumberFormat(code)) : throw XmlPart.Unreadable();
            }
            else if (part.Name == "xf" && isForCells)
            {
                styles.Add(styles.Count < MostStyles ? custom.GetValueOrDefault(id, BuiltIn(id)) : throw XmlPart.Unreadable());
            }
        }

        return styles;
    }

    public Cell ToCell(string stored, bool countsFrom1904)
    {
        if (!double.TryParse(stored, NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
            || !ExactNumber.TryParse(Meant(stored, number), out var exact))
        {
            return Cell.Of(stored);
        }

        if (Format is { IsDateTimeFormat: true } && DateOf(number, countsFrom1904) is { } date)
        {
            return Cell.Of(date);
        }

        var text = exact.ToString();
        return Format is { IsTimeSpanFormat: true } && Math.Abs(number) < TimeSpan.MaxValue.Days
            ? Cell.Of(DurationOf(number))
            : new Cell(CellKind.Number, text) { Shown = CodeOf(number, text) };
    }

    /// <summary>The formats that ECMA-376 numbers rather than spells out, the East Asian and Thai ones included.</summary>
    private static NumberStyle BuiltIn(int id) => id switch
    {
        46 or 79 => Duration,
        (>= 14 and <= 22) or (>= 27 and <= 36) or 45 or 47 or (>= 50 and <= 58) or (>= 71 and <= 81) => Date,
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

    private static string DurationOf(double days)
    {
        var span = TimeSpan.FromSeconds(Math.Round(Math.Abs(days) * TimeSpan.SecondsPerDay));
        return string.Create(CultureInfo.InvariantCulture, $"{(days < 0 ? "-" : "")}{(long)span.TotalHours}:{span:mm':'ss}");
    }

    private static string? DateOf(double days, bool countsFrom1904)
    {
        var zero = countsFrom1904 ? DayZero1904 : DayZero1900.AddDays(days is >= 1 and < FalseLeapDay ? 1 : 0);
        var milliseconds = (long)(zero.ToUnixTimeMilliseconds() + Math.Round(days * TimeSpan.MillisecondsPerDay));
        if (!Instants.TryFromMilliseconds(milliseconds, out var instant))
        {
            return null;
        }

        return days is >= 0 and < 1 ? instant.ToString("HH':'mm':'ss", CultureInfo.InvariantCulture)
            : instant.TimeOfDay == TimeSpan.Zero ? instant.ToString("yyyy'-'MM'-'dd", CultureInfo.InvariantCulture)
            : Instants.Format(instant);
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
