using System.Globalization;
using ExcelNumberFormat;
using Relate.Values;

namespace Relate.Transfer;

/// <summary>What a cell's format says about its number: nothing else marks a date or keeps leading zeros.</summary>
/// <param name="IsDate">Whether the number counts days.</param>
/// <param name="Digits">For a format such as 00000, how many digits are shown.</param>
internal readonly record struct NumberStyle(bool IsDate, int Digits)
{
    private const int LongestFormat = 255;
    private const double MillisecondsInADay = 86_400_000;

    /// <summary>Excel takes 1900 for a leap year, so the days before its 29 February are counted from one day later.</summary>
    private const int FalseLeapDay = 60;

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
                custom[id] = new(new NumberFormat(code).IsDateTimeFormat, code.AsSpan().ContainsAnyExcept('0') ? 0 : code.Length);
            }
            else if (part.Name == "xf" && isForCells)
            {
                styles.Add(custom.GetValueOrDefault(id, new NumberStyle(IsBuiltInDate(id), 0)));
            }
        }

        return styles;
    }

    public Cell ToCell(string stored, bool countsFrom1904)
    {
        // A stored 0.10000000000000001 is the double that was typed as 0.1.
        if (!double.TryParse(stored, NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
            || !ExactNumber.TryParse(number.ToString(CultureInfo.InvariantCulture), out var exact))
        {
            return Cell.Of(stored);
        }

        var text = exact.ToString();
        return IsDate && DateOf(number, countsFrom1904) is { } date
            ? Cell.Of(date)
            : new Cell(CellKind.Number, text.All(char.IsAsciiDigit) ? text.PadLeft(Digits, '0') : text);
    }

    /// <summary>The formats that ECMA-376 numbers rather than spells out, the East Asian ones included.</summary>
    private static bool IsBuiltInDate(int id) => id is (>= 14 and <= 22) or (>= 27 and <= 36) or 45 or 47 or (>= 50 and <= 58);

    private static string? DateOf(double days, bool countsFrom1904)
    {
        var zero = countsFrom1904 ? DayZero1904 : DayZero1900.AddDays(days is >= 1 and < FalseLeapDay ? 1 : 0);
        var milliseconds = (long)(zero.ToUnixTimeMilliseconds() + Math.Round(days * MillisecondsInADay));
        if (!Instants.TryFromMilliseconds(milliseconds, out var instant))
        {
            return null;
        }

        return days is >= 0 and < 1 ? instant.ToString("HH':'mm':'ss", CultureInfo.InvariantCulture)
            : instant.TimeOfDay == TimeSpan.Zero ? instant.ToString("yyyy'-'MM'-'dd", CultureInfo.InvariantCulture)
            : Instants.Format(instant);
    }
}
