using System.Globalization;
using System.IO.Compression;
using System.Xml;
using ExcelDataReader;
using ExcelDataReader.Exceptions;
using Relate.Values;

namespace Relate.Transfer;

/// <summary>Reads the values of one sheet of an xlsx workbook. A formula gives the result that was saved with it.</summary>
internal static class WorkbookSource
{
    /// <summary>Real workbooks pack about tenfold. One that packs far better is out to fill the memory.</summary>
    private const int MostExpansion = 50;
    private const long AlwaysAllowedBytes = 32 * 1024 * 1024;

    private static ReadOnlySpan<byte> ZipMark => "PK\u0003\u0004"u8;

    /// <summary>Starts an xls file, and an xlsx file that has a password.</summary>
    private static ReadOnlySpan<byte> CompoundFileMark => [0xD0, 0xCF, 0x11, 0xE0];

    public static bool IsWorkbook(Stream file)
    {
        Span<byte> head = stackalloc byte[ZipMark.Length];
        file.Position = 0;
        head = head[..file.ReadAtLeast(head, head.Length, throwOnEndOfStream: false)];
        return head.SequenceEqual(ZipMark) || head.SequenceEqual(CompoundFileMark);
    }

    public static RowSource Open(Stream file, ColumnMap columns, string? sheetName)
    {
        var sheets = Guarded(() => ListSheets(file));
        var candidates = sheets.Index()
            .Where(sheet => sheetName is null ? sheet.Item.IsVisible : sheet.Item.Name.Equals(sheetName, StringComparison.OrdinalIgnoreCase))
            .Select(sheet => (sheet.Item.Name, Grid: new Grid(Rows(file, sheet.Index), columns)))
            .ToList();
        if (candidates.Count == 0)
        {
            var suggestion = Quote.Suggestion(sheetName ?? "", sheets.Select(sheet => sheet.Name));
            throw new RecordValidationException(ImportOption.Sheet.Name, $"The workbook has no such sheet. {suggestion}");
        }

        string[] ownNames = [LooseName.Of(columns.Schema.Name), LooseName.Of(columns.Schema.Plural)];
        var best = candidates.GroupBy(sheet => (IsOwn: sheet.Grid.Score > 0 && ownNames.Contains(LooseName.Of(sheet.Name)), sheet.Grid.Score))
            .MaxBy(group => group.Key)!;
        if (best.Key.Score > 0 && best.Count() > 1)
        {
            throw new RecordValidationException(
                ImportOption.Sheet.Name,
                $"Several sheets fit: {Quote.List(best.Select(sheet => sheet.Name))}. Choose one with {ImportOption.Sheet.Advice()}.");
        }

        return best.First().Grid.ToSource(favoursPoint: false);
    }

    private static List<(string Name, bool IsVisible)> ListSheets(Stream file)
    {
        using (var archive = new ZipArchive(file, ZipArchiveMode.Read, leaveOpen: true))
        {
            if (archive.Entries.Sum(entry => (double)entry.Length) > Math.Max(AlwaysAllowedBytes, file.Length * MostExpansion))
            {
                throw ImportIssues.Refusal($"The workbook unpacks to over {MostExpansion} times its size. Save the sheet as CSV.");
            }
        }

        using var reader = OpenReader(file);
        var sheets = new List<(string, bool)>();
        do
        {
            sheets.Add((reader.Name ?? "", reader.VisibleState is null or "visible"));
        }
        while (reader.NextResult());
        return sheets;
    }

    private static IEnumerable<(long Number, Cell[] Cells)> Rows(Stream file, int sheet)
    {
        using var reader = Guarded(() => OpenReader(file));
        for (var skipped = 0; skipped < sheet; skipped++)
        {
            Guarded(reader.NextResult);
        }

        for (var number = 1L; Guarded(reader.Read); number++)
        {
            yield return (number, [.. Enumerable.Range(0, reader.FieldCount).Select(column => CellAt(reader, column))]);
        }
    }

    private static IExcelDataReader OpenReader(Stream file)
    {
        file.Position = 0;
        var codePage = EncodingDetector.WesternCodePage;
        return ExcelReaderFactory.CreateOpenXmlReader(file, new() { FallbackEncoding = codePage, LeaveOpen = true });
    }

    private static Cell CellAt(IExcelDataReader reader, int column) => reader.GetValue(column) switch
    {
        null => Cell.Empty,
        double number => new Cell(CellKind.Number, Spell(number, reader.GetNumberFormatString(column))),
        bool truth => Cell.Of(truth ? "true" : "false"),
        DateTime date => Cell.Of(Spell(date)),
        var other => Cell.Of(Convert.ToString(other, CultureInfo.InvariantCulture)!.Trim()),
    };

    /// <summary>A format such as 00000 is how a sheet keeps the leading zeros of a postcode.</summary>
    private static string Spell(double number, string? format)
    {
        var text = number.ToString(CultureInfo.InvariantCulture);
        text = ExactNumber.TryParse(text, out var exact) ? exact.ToString() : text;
        return format is not null && format.All(character => character == '0') && text.All(char.IsAsciiDigit)
            ? text.PadLeft(format.Length, '0')
            : text;
    }

    private static string Spell(DateTime date) => date.TimeOfDay == TimeSpan.Zero
        ? date.ToString("yyyy'-'MM'-'dd", CultureInfo.InvariantCulture)
        : Instants.Format(new DateTimeOffset(date.Ticks, TimeSpan.Zero));

    /// <summary>The reader lets out whatever exception a malformed part causes.</summary>
    private static T Guarded<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (error is ExcelReaderException or InvalidDataException or XmlException or FormatException
            or ArgumentException or InvalidOperationException or NullReferenceException or IndexOutOfRangeException
            or OverflowException or KeyNotFoundException or NotSupportedException)
        {
            throw ImportIssues.Refusal(
                "The file is not a readable xlsx workbook. It may be damaged, have a password, or be in another format "
                + "such as xls or ods. Save it again as xlsx or CSV.");
        }
    }
}
