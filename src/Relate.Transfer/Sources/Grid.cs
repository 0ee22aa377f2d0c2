using Relate.Model;

namespace Relate.Transfer;

/// <summary>Rows of cells with a header somewhere near the top: a CSV file read with one separator, or a sheet.</summary>
internal sealed class Grid
{
    /// <summary>How far down titles, notes and empty rows can push the header.</summary>
    private const int RowsSearched = 50;

    /// <summary>A longer text is not taken for a column name, which saves matching it against the fields.</summary>
    private const int LongestName = 128;

    private const string SecondHeader =
        "This looks like the header of another table, with other columns or another order. Import each table by itself.";

    private static readonly string[] TotalLabels =
        ["total", "totals", "grandtotal", "sum", "summe", "gesamt", "totale", "totaal"];

    private readonly IEnumerable<(long Number, Cell[] Cells)> rows;
    private readonly ColumnMap columns;
    private readonly (long Number, Cell[] Cells) header = (0, []);

    /// <summary>Chooses as the header the row that names the most fields.</summary>
    public Grid(IEnumerable<(long Number, Cell[] Cells)> rows, ColumnMap columns)
    {
        this.rows = rows;
        this.columns = columns;
        try
        {
            foreach (var row in rows.Take(RowsSearched))
            {
                var score = FieldsNamedBy(row.Cells);
                (Score, header) = score > Score ? (score, row) : (Score, header);
            }
        }
        catch (RelateException)
        {
            // A wrong separator makes quotes look misplaced. With the right one, reading the rows reports the fault.
        }
    }

    /// <summary>How many fields the header names; 0 if there is no header.</summary>
    public int Score { get; }

    public int Width => header.Cells.Length;

    /// <summary>Whether the first row is a header as an export writes it.</summary>
    public bool HasExportHeader =>
        header is (1, [var first, .., var last]) && first.Text == Field.Id.Name && last.Text == Field.Revision.Name;

    public RowSource ToSource()
    {
        if (Score == 0)
        {
            var first = rows.Select(row => row.Cells).FirstOrDefault(cells => cells.Any(cell => !cell.IsEmpty)) ?? [];
            var start = string.Join(", ", first.Select(cell => cell.Text));
            throw ImportIssues.Refusal(
                $"No header row was found: the file starts with {Quote.Text(start)}. "
                + $"Head the columns with attributes of {columns.Schema.Name} "
                + $"({Quote.List(columns.Schema.Attributes.Select(field => field.Name))}), "
                + $"or set {ImportOption.Column.Advice()}.");
        }

        var width = Array.FindLastIndex(header.Cells, cell => !cell.IsEmpty) + 1;
        var names = Array.ConvertAll(header.Cells[..width], cell => cell.Text.Trim());
        return new RowSource(Records(names), FavoursPoint: false, [.. names.Where(name => name.Length > 0)]);
    }

    private IEnumerable<SourceRow> Records(string[] names)
    {
        if (EarlierTable() is { } earlier)
        {
            yield return new SourceRow(earlier, [], SecondHeader);
        }

        var (previous, isFooter) = ((SourceRow?)null, false);
        var below = rows.Where(row => row.Number > header.Number && HoldsRecord(row.Cells))
            .Where(row => row.Number > header.Number + 1 || !Decoration.IsRuler(row.Cells));
        foreach (var (number, cells) in below)
        {
            if (previous is not null)
            {
                yield return previous;
            }

            previous = IsHeader(cells) ? new SourceRow(number, [], SecondHeader) : ToRecord(number, cells, names);
            isFooter = Decoration.IsFooter(cells);
        }

        if (previous is not null && !isFooter)
        {
            yield return IsTotal(previous)
                ? previous with { Fault = "This looks like a row of totals. Delete it or, if it is a record, move it up." }
                : previous;
        }
    }

    /// <summary>False for an empty row, a header repeated where files were joined, and Markdown's closing fence.</summary>
    private bool HoldsRecord(Cell[] cells) =>
        cells.Where((cell, index) => !string.IsNullOrWhiteSpace(cell.Text) && !IsIgnoredError(cell, HeadOf(index))).Any()
        && cells is not [{ Text: "```" }]
        && !(Score > 1 && RepeatsHeader(cells));

    /// <summary>A repeat may differ in letter case, or start with the byte-order mark of its own file.</summary>
    private bool RepeatsHeader(Cell[] cells) =>
        Enumerable.Range(0, Math.Max(Width, cells.Length)).All(index =>
            (index < cells.Length ? cells[index].Text.Trim(' ', '\uFEFF', '"') : "") is var text
            && (text == HeadOf(index) || (IsName(text) && columns.Match(text) == columns.Match(HeadOf(index)))));

    /// <summary>Whether a row holds nothing but the names of columns, at least two of which are different fields.</summary>
    private bool IsHeader(Cell[] cells) =>
        cells.All(cell => cell.IsEmpty || IsName(cell.Text) || Array.Exists(header.Cells, head => head.Text == cell.Text))
        && FieldsNamedBy(cells) > 1;

    private bool IsName(string text) => text.Length <= LongestName && columns.Match(text) is not null;

    private int FieldsNamedBy(Cell[] cells) => cells.Select(cell => columns.Match(cell.Text)).OfType<Field>().Distinct().Count();

    /// <summary>The row number of another table's header above the chosen one. That table would otherwise be skipped.</summary>
    private long? EarlierTable() =>
        rows.TakeWhile(row => row.Number < header.Number)
            .Where(row => row.Cells.Any(cell => !cell.IsEmpty))
            .SkipWhile(row => !IsHeader(row.Cells))
            .ToList() is [var first, _, ..] ? first.Number : null;

    private string HeadOf(int index) => index < Width ? header.Cells[index].Text.Trim() : "";

    /// <summary>True for an error in an unknown column, such as a formula filled down past the last record.</summary>
    private bool IsIgnoredError(Cell cell, string column) => cell.Kind == CellKind.Error && columns.Match(column) is null;

    private static SourceRow ToRecord(long number, Cell[] cells, string[] names)
    {
        if (cells.Skip(names.Length).FirstOrDefault(cell => !cell.IsEmpty) is { IsEmpty: false } stray)
        {
            var fault = $"{Quote.Text(stray.Text)} is beyond the last column. Quote any value that holds the separator.";
            return new SourceRow(number, [], fault);
        }

        // Spreadsheets leave out the empty cells at the end of a row, and those too must clear their attributes.
        var named = cells.Concat(Enumerable.Repeat(Cell.Empty, names.Length))
            .Zip(names, (cell, name) => (Name: name, Cell: cell))
            .Select((entry, index) =>
                entry.Name.Length > 0 || entry.Cell.IsEmpty ? entry : (Name: $"(unnamed {index + 1})", entry.Cell));
        return new SourceRow(number, [.. named.Where(entry => entry.Name.Length > 0)]);
    }

    private bool IsTotal(SourceRow row) =>
        row.Cells.Where(entry => !entry.Cell.IsEmpty).SkipWhile(entry => IsIgnoredError(entry.Cell, entry.Column)).ToList()
            is [var label, _, ..] filled
        && TotalLabels.Contains(LooseName.Of(label.Cell.Text))
        && filled.Skip(1).All(entry => columns.Match(entry.Column)?.Type.Kind is null or ValueKind.Number);
}
