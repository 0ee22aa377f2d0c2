using System.IO.Compression;

namespace Relate.Transfer;

/// <summary>
/// The values of an xlsx workbook, streamed. A formula gives the result that was saved with it. An error such as #N/A is
/// kept as one, where the spreadsheet libraries that stream give an empty cell, which would clear an attribute.
/// </summary>
internal sealed class XlsxWorkbook : IDisposable
{
    /// <summary>Real workbooks unpack to about ten times their size. Far more is a zip bomb, which would fill the disk.</summary>
    private const int MostExpansion = 50;
    private const long AlwaysAllowedBytes = 32 * 1024 * 1024;

    /// <summary>A separate limit for the text of all cells, since many cells can repeat one shared or merged text.</summary>
    private const long AlwaysAllowedText = 256 * 1024 * 1024;

    /// <summary>The links and the names of the sheets are held in memory.</summary>
    private const int LongestListPart = 4 * 1024 * 1024;
    private const string Folder = "xl/";

    private readonly ZipArchive zip;
    private readonly int longestRow;
    private readonly long mostText;
    private readonly SharedStrings strings = new();
    private List<NumberStyle> styles = [];
    private DateSystem dates;

    /// <summary>Set by libraries that cannot calculate, some of which save 0 as the result of every formula.</summary>
    private bool awaitsCalculation;

    public XlsxWorkbook(Stream file, int longestRow)
    {
        this.longestRow = longestRow;
        mostText = Math.Max(AlwaysAllowedText, file.Length * MostExpansion);
        try
        {
            zip = XmlPart.Guarded(() => new ZipArchive(file, ZipArchiveMode.Read, leaveOpen: true));
            var unpacked = XmlPart.Guarded(() => zip.Entries).Sum(entry => (double)entry.Length);
            if (unpacked > Math.Max(AlwaysAllowedBytes, file.Length * MostExpansion))
            {
                throw Inflated();
            }

            ListSheets(ReadLinkedParts());
        }
        catch
        {
            strings.Dispose();
            throw;
        }
    }

    public List<(string Name, bool IsVisible, string Part)> Sheets { get; } = [];

    public IEnumerable<(long Number, Cell[] Cells)> RowsOf(string sheetPart)
    {
        using var part = Open(sheetPart);
        var (number, column, length, cells) = (0L, 0, 0L, new List<Cell>());
        while (part.MoveNext(number))
        {
            if (part.Name == "row")
            {
                if (cells.Count > 0)
                {
                    yield return (number, [.. cells]);
                }

                (number, column, length, cells) = (Math.Max(number + 1, XmlPart.Integer(part["r"]) ?? 0), 0, 0, []);
            }
            else if (part.Name == "c")
            {
                column = part["r"] is { } reference ? CellPlace.ColumnOf(reference) : column + 1;
                var cell = column > cells.Count && column <= CellPlace.MostColumns ? ReadCell(part) : throw XmlPart.Unreadable();
                if (!cell.IsEmpty)
                {
                    cells.AddRange(Enumerable.Repeat(Cell.Empty, column - 1 - cells.Count));
                    cells.Add((length += cell.Text.Length) <= longestRow ? cell : throw BoundedReader.TooLong(number));
                }
            }
        }

        if (cells.Count > 0)
        {
            yield return (number, [.. cells]);
        }
    }

    /// <summary>Passes rows on until one of them, or all together, hold too much text.</summary>
    public IEnumerable<(long Number, Cell[] Cells)> Bounded(IEnumerable<(long Number, Cell[] Cells)> rows)
    {
        var text = 0L;
        foreach (var row in rows)
        {
            var length = row.Cells.Sum(cell => (long)cell.Text.Length);
            text += length <= longestRow ? length : throw BoundedReader.TooLong(row.Number);
            yield return text <= mostText ? row : throw Inflated();
        }
    }

    public MergedCells MergedCellsOf(string sheetPart)
    {
        using var part = Open(sheetPart);
        return new MergedCells(part);
    }

    public void Dispose()
    {
        strings.Dispose();
        zip.Dispose();
    }

    private static RecordValidationException Inflated() =>
        ImportIssues.Refusal($"The workbook unpacks to over {MostExpansion} times its size. Save it as CSV.");

    private Cell ReadCell(XmlPart part)
    {
        var (type, style) = (part["t"], XmlPart.Integer(part["s"]) ?? 0);
        var (stored, inline, hasFormula) = part.ReadValue();
        var isInline = inline is not null && (type == "inlineStr" || string.IsNullOrEmpty(stored));
        (type, var text) = isInline ? ("inlineStr", inline) : (type, stored);
        var lacksResult = text is null || (text is "" && type != "str") || (text is "0" && awaitsCalculation);
        return type switch
        {
            _ when hasFormula && lacksResult => new Cell(CellKind.Error, "a formula that has never been calculated"),
            _ when string.IsNullOrEmpty(text) => Cell.Empty,
            "str" or "inlineStr" => Cell.Of(text.Trim()),
            "d" => styles.ElementAtOrDefault(style).ToDateCell(text.Trim()),
            "e" => Cell.OfError(text),
            "s" => Cell.Of(strings[XmlPart.Integer(text)!.Value].Trim()),
            "b" => Cell.Of(text.Trim().ToUpperInvariant() switch
            {
                "0" or "FALSE" => "false",
                "1" or "-1" or "TRUE" => "true",
                _ => text,
            }),
            _ => styles.ElementAtOrDefault(style).ToCell(text.Trim(), dates),
        };
    }

    /// <summary>Loads the strings and the styles.</summary>
    /// <returns>The part of each worksheet, by the id of its link.</returns>
    private Dictionary<string, string> ReadLinkedParts()
    {
        var links = new List<(string Id, string Kind, string Part)>();
        using (var part = Open($"{Folder}_rels/workbook.xml.rels", LongestListPart))
        {
            while (part.MoveNext())
            {
                if ((part["Id"], part["Type"], part["Target"]) is ({ } id, { } type, { } target))
                {
                    links.Add((id, type[(type.LastIndexOf('/') + 1)..], target.StartsWith('/') ? target[1..] : Folder + target));
                }
            }
        }

        if (links.Find(link => link.Kind == "sharedStrings").Part is { } stringsPart)
        {
            using var part = Open(stringsPart);
            strings.Load(part);
        }

        if (links.Find(link => link.Kind == "styles").Part is { } stylesPart)
        {
            using var part = Open(stylesPart);
            styles = NumberStyle.ReadAll(part);
        }

        return links.Where(link => link.Kind == "worksheet")
            .DistinctBy(link => link.Id)
            .ToDictionary(link => link.Id, link => link.Part);
    }

    private void ListSheets(Dictionary<string, string> worksheets)
    {
        using var part = Open($"{Folder}workbook.xml", LongestListPart);
        while (part.MoveNext())
        {
            dates = part.Name switch
            {
                "workbookPr" when part["date1904"] is "1" or "true" => dates with { CountsFrom1904 = true },
                "fileVersion" when part["appName"] == "Calc" => dates with { IsCalc = true },
                _ => dates,
            };
            awaitsCalculation |= part.Name == "calcPr" && part["fullCalcOnLoad"] is "1" or "true";
            if (part.Name == "sheet" && worksheets.Remove(part["id"] ?? "", out var sheetPart))
            {
                Sheets.Add((part["name"] ?? "", part["state"] is null or "visible", sheetPart));
            }
        }
    }

    private XmlPart Open(string name, long maxBytes = long.MaxValue) =>
        zip.GetEntry(name) is { } entry && entry.Length <= maxBytes ? new(entry, longestRow) : throw XmlPart.Unreadable();
}
