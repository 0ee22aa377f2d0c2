using System.Globalization;
using System.Text.Json;

namespace Relate.Transfer;

/// <summary>An option of an import as a query string and the command line spell it, so that both take the same ones.</summary>
internal sealed class ImportOption
{
    private const int EarliestYearMax = 100;
    private const int LatestYearMax = 9999;

    private readonly Func<ImportOptions, string, ImportOptions?> apply;

    private ImportOption(string name, string values, string description, Func<ImportOptions, string, ImportOptions?> apply)
    {
        Name = name;
        Values = values;
        Description = description;
        this.apply = apply;
    }

    public static ImportOption Format { get; } = new(
        "format", "csv|json|ndjson|rljson|xlsx", "The kind of file.",
        (options, text) => FileFormat.Find(text) is { } known ? options with { Format = known.Format } : null);

    public static ImportOption Encoding { get; } = new(
        "encoding", "NAME", "The file's encoding, such as windows-1250.", (options, text) => options with { Encoding = text });

    public static ImportOption Separator { get; } = new(
        "separator", "CHARACTER|tab", "What stands between the cells of a CSV file.",
        (options, text) => (text == "tab" ? "\t" : text) is [var separator] ? options with { Separator = separator } : null);

    public static ImportOption DecimalMark { get; } = new(
        "decimalMark", "point|comma", "Settles numbers such as 1,234.",
        (options, text) => Named<DecimalMark>(text) is { } mark ? options with { DecimalMark = mark } : null);

    public static ImportOption DateOrder { get; } = new(
        "dateOrder", "dmy|mdy|ymd", "Settles dates such as 03/04/2024.",
        (options, text) => Named<DateOrder>(text) is { } order ? options with { DateOrder = order } : null);

    public static ImportOption TwoDigitYearMax { get; } = new(
        "twoDigitYearMax", "YEAR", "The latest year that two digits can stand for, such as 2049.",
        (options, text) => int.TryParse(text, CultureInfo.InvariantCulture, out var year)
            && year is >= EarliestYearMax and <= LatestYearMax
                ? options with { TwoDigitYearMax = year }
                : null);

    public static ImportOption NullText { get; } = new(
        "nullText", "TEXT", "What stands for a missing value, such as NULL. Empty if nothing does.",
        (options, text) => options with { NullText = text });

    public static ImportOption Sheet { get; } = new(
        "sheet", "NAME", "The sheet of a workbook, or the table of an rljson file.",
        (options, text) => options with { Sheet = text });

    public static ImportOption Column { get; } = new(
        "column", "COLUMN:ATTRIBUTE", "Reads a column into an attribute of another name, or into none. Can be repeated.",
        (options, text) => text.LastIndexOf(':') is > 0 and var colon
            ? options with { Columns = new Dictionary<string, string>(options.Columns) { [text[..colon]] = text[(colon + 1)..] } }
            : null);

    public static IReadOnlyList<ImportOption> All { get; } =
        [Format, Encoding, Separator, DecimalMark, DateOrder, TwoDigitYearMax, NullText, Sheet, Column];

    /// <summary>The name in a query string.</summary>
    public string Name { get; }

    public string Flag => $"--{JsonNamingPolicy.KebabCaseLower.ConvertName(Name)}";

    public string Values { get; }

    public string Description { get; }

    public ImportOptions Apply(ImportOptions options, string text) =>
        apply(options, text) ?? throw new RecordValidationException(Name, $"{Name} takes {Values}, not {Quote.Text(text)}.");

    /// <summary>How a message tells its reader to set this option, whichever way the file came in.</summary>
    public string Advice(string? value = null) => $"the option {Name}={value ?? Values} ({Flag} on the command line)";

    private static T? Named<T>(string text)
        where T : struct, Enum =>
        text.All(char.IsAsciiLetter) && Enum.TryParse<T>(text, ignoreCase: true, out var value) ? value : null;
}
