using System.Globalization;
using System.Text.RegularExpressions;
using CsvHelper;
using CsvHelper.Configuration;
using Relate.Model;

namespace Relate.Transfer;

/// <summary>Reads CSV with whichever separator makes a header of one of its first rows.</summary>
internal static partial class CsvSource
{
    private const string Separators = ",;\t|";
    private const char NoBreakSpace = '\u00A0';

    /// <summary>A character that files do not contain. Splitting at it reads one column, whose values may have commas.</summary>
    private const char NoSeparator = '\u001F';

    public static RowSource Open(TextFile file, ColumnMap columns, NullMarks nulls, char? separator)
    {
        var hint = SeparatorLine().Match(file.Beginning());
        separator ??= hint.Success ? hint.Groups[1].Value[0] : null;
        if (separator is '"' or '\r' or '\n' or ' ' or NoBreakSpace)
        {
            throw new RecordValidationException(
                ImportOption.Separator.Name, "A quote, space or line break cannot be the separator.");
        }

        // Try each separator. An export's own header wins, even if one of its text values holds a pasted table that scores
        // higher.
        var best = (separator?.ToString() ?? NoSeparator + Separators)
            .Select(candidate => (Separator: candidate, Grid: new Grid(Rows(file, candidate, hint.Success, nulls), columns)))
            .MaxBy(candidate => (candidate.Grid.HasExportHeader, candidate.Grid.Score, candidate.Grid.Width));
        var source = best.Grid.ToSource();

        // Commas between cells imply a decimal point only in an export of ours, since LibreOffice uses them in every locale.
        return source with { FavoursPoint = best.Separator == ',' && source.Header!.Contains(Field.Revision.Name) };
    }

    private static IEnumerable<(long Number, Cell[] Cells)> Rows(
        TextFile file, char separator, bool hasSeparatorLine, NullMarks nulls)
    {
        // A spreadsheet does not show the separator line, so it has no row number.
        var number = 1L;
        using var reader = file.OpenReader();
        if (hasSeparatorLine)
        {
            reader.ReadLine(number);
        }

        using var parser = new CsvParser(reader, new CsvConfiguration(CultureInfo.InvariantCulture)
        {
            Delimiter = separator.ToString(),
            IgnoreBlankLines = false,

            // Spaces around a value are padding, unless they are inside its quotes.
            TrimOptions = TrimOptions.Trim,
            WhiteSpaceChars = [' ', NoBreakSpace],
            ExceptionMessagesContainRawData = false,
            BadDataFound = found => RefuseBrokenQuotes(number, found.Field),
        });

        for (; parser.Read(); reader.StartRow(++number))
        {
            // A row with too many cells is cut and passed on before it is refused, so that the header search can still score it.
            var cells = new Cell[Math.Min(parser.Count, CellPlace.MostColumns)];
            HashSet<int>? quoted = null;
            for (var index = 0; index < cells.Length; index++)
            {
                var cell = CellOf(parser[index]);
                var mayBeNull = nulls.IsSpelledAsMark(cell)
                    && !(quoted ??= QuotedCells(parser.RawRecord, separator)).Contains(index);
                cells[index] = cell with { MayBeNull = mayBeNull };
            }

            yield return (number, cells);
            if (parser.Count > CellPlace.MostColumns)
            {
                throw ImportIssues.Refusal(number, $"It has over {CellPlace.MostColumns} cells.");
            }
        }
    }

    private static Cell CellOf(string text) => ErrorSpelling.IsError(text)
        ? Cell.OfError(text) with { Remedy = $"If that very text is meant, write '{text} in the CSV file." }
        : Cell.Of(text);

    /// <summary>The positions of a row's quoted cells, which the parser does not tell. Quotes make "NULL" a word.</summary>
    private static HashSet<int> QuotedCells(string row, char separator)
    {
        var quoted = new HashSet<int>();
        var (index, isAtStart, isInQuotes) = (0, true, false);
        foreach (var character in row)
        {
            if (character == separator && !isInQuotes)
            {
                (index, isAtStart) = (index + 1, true);
                continue;
            }

            if (character == '"' && (isAtStart || quoted.Contains(index)))
            {
                quoted.Add(index);
                isInQuotes = !isInQuotes;
            }

            isAtStart &= character is ' ' or NoBreakSpace;
        }

        return quoted;
    }

    /// <summary>A quote inside a bare value, as in 5" nails, is only text. One that opens a value must also end it.</summary>
    private static void RefuseBrokenQuotes(long row, string field)
    {
        if (field.AsSpan().TrimStart().StartsWith('"'))
        {
            throw ImportIssues.Refusal(
                row, $"The quote that opens {Quote.Shorten(field)} does not close it. Double each quote inside a quoted value.");
        }
    }

    [GeneratedRegex("""\A"?sep=([^\r\n])"?[,;\t ]*[\r\n]""", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex SeparatorLine();
}
