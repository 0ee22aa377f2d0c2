using System.Text.Json;
using Relate.Model;

namespace Relate.Transfer;

/// <summary>One record of a file.</summary>
/// <param name="Number">From 1: the row as a spreadsheet numbers it, the line of NDJSON, or the place in a JSON array.</param>
/// <param name="Cells">Each with the name of its column.</param>
/// <param name="Fault">Why the row cannot be read, if it cannot.</param>
internal sealed record SourceRow(long Number, IReadOnlyList<(string Column, Cell Cell)> Cells, string? Fault = null)
{
    /// <summary>Whether this product wrote the row, as its <c>_rev</c> shows.</summary>
    public bool IsExported => Cells.Any(entry => entry.Column == Field.Revision.Name && !entry.Cell.IsEmpty);

    public static SourceRow Of(long number, JsonElement json) => json.ValueKind == JsonValueKind.Object
        ? new(number, [.. json.EnumerateObject().Select(property => (property.Name, Cell.Of(property.Value)))])
        : new(number, [], $"A record must be a JSON object, not {Quote.Shorten(json.GetRawText())}.");
}

/// <summary>The records of a file, read anew each time they are enumerated and never all held at once.</summary>
/// <param name="Rows">The rows that hold anything.</param>
/// <param name="FavoursPoint">Whether the format makes 1.234 a fraction rather than a thousand and more.</param>
/// <param name="Header">The columns of a table. JSON has none, since each record names its own.</param>
internal sealed record RowSource(IEnumerable<SourceRow> Rows, bool FavoursPoint, IReadOnlyList<string>? Header = null)
    : IDisposable
{
    /// <summary>Escapes and padding make a row longer than its record.</summary>
    private const int RowToRecordRatio = 8;
    private const int LeastRoomForRow = 64 * 1024;

    /// <summary>Spreadsheets save XML and HTML too, and many sites offer them under the name xls.</summary>
    private static readonly string[] MarkupStarts = ["<?xml", "<!DOCTYPE", "<html", "<table"];

    /// <summary>What the rows are read from, if it needs closing.</summary>
    public IDisposable? Resource { get; init; }

    /// <summary>Tells the format from the content, since neither a file's name nor its media type can be relied on.</summary>
    /// <param name="file">Seekable, and starting at position 0.</param>
    /// <param name="columns">Recognizes the header.</param>
    /// <param name="nulls">Recognizes the cells that may stand for a missing value.</param>
    /// <param name="options">What the caller has settled.</param>
    /// <param name="limits">Bounds a row.</param>
    public static RowSource Open(Stream file, ColumnMap columns, NullMarks nulls, ImportOptions options, RelateLimits limits)
    {
        var longestRow = Math.Max(LeastRoomForRow, limits.MaxRecordBytes * RowToRecordRatio);
        if (options.Format == TransferFormat.Xlsx || WorkbookSource.IsWorkbook(file))
        {
            return WorkbookSource.Open(file, columns, nulls, options.Sheet, longestRow);
        }

        var text = new EncodingDetector(file, longestRow).Detect(options.Encoding);
        var beginning = text.Beginning();
        if (string.IsNullOrWhiteSpace(beginning) && text.Lines().All(line => string.IsNullOrWhiteSpace(line.Text)))
        {
            // An empty file is valid only as NDJSON. The other formats would still have a header or brackets.
            return options.Format == TransferFormat.Ndjson ? new([], true) : throw ImportIssues.Refusal("The file is empty.");
        }

        if (options.Format is null && IsMarkup(beginning.TrimStart()))
        {
            throw ImportIssues.Refusal(
                "The file is XML or HTML. Open it in a spreadsheet, and save it as xlsx or CSV. "
                + $"If it is CSV already, set {ImportOption.Format.Advice("csv")}.");
        }

        return options.Format == TransferFormat.Csv || (options.Format is null && beginning.TrimStart() is not ['[' or '{', ..])
            ? CsvSource.Open(text, columns, nulls, options.Separator)
            : JsonSource.Open(text, columns.Schema, options, limits);
    }

    public void Dispose() => Resource?.Dispose();

    private static bool IsMarkup(string beginning) =>
        MarkupStarts.Any(start => beginning.StartsWith(start, StringComparison.OrdinalIgnoreCase));
}
