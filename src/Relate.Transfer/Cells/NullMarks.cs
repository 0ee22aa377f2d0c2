using Relate.Model;

namespace Relate.Transfer;

/// <summary>
/// Decides which cells stand for a missing value. Database dumps write NULL or \N for one, but NULL can also be a word. If a
/// number column has NULL, it must mean missing, and so it does in the text columns too. If only text columns have it, the caller
/// must set the option nullText.
/// </summary>
/// <param name="chosen">The caller's own mark: null if they gave none, and empty if the file has no mark.</param>
internal sealed class NullMarks(string? chosen)
{
    private readonly HashSet<string> proven = [];
    private readonly Dictionary<(string Column, string Mark), long> firstRowsInText = [];

    /// <summary>Flags an unquoted cell that is spelled like a mark. Whether it is one depends on the whole file.</summary>
    public Cell Flag(Cell cell) => IsSpelledAsMark(cell) ? cell with { MayBeNull = true } : cell;

    public bool IsSpelledAsMark(Cell cell) => chosen switch
    {
        null => cell is { Kind: CellKind.Text, Text: "NULL" or @"\N" },
        "" => false,
        _ => cell.Text == (cell.Kind == CellKind.Error ? Cell.OfError(chosen).Text : chosen),
    };

    /// <summary>Takes note of a flagged cell.</summary>
    public void Note(long row, string column, Field field, Cell cell)
    {
        if (chosen is null && CanHold(field.Item, cell.Text))
        {
            firstRowsInText.TryAdd((column, cell.Text), row);
        }
        else
        {
            proven.Add(cell.Text);
        }
    }

    /// <summary>Adds an issue for each column whose marks could be text. With none, every flagged cell is missing.</summary>
    public void Settle(ImportIssues issues)
    {
        foreach (var ((column, mark), row) in firstRowsInText.Where(sighting => !proven.Contains(sighting.Key.Mark)))
        {
            issues.AddColumn(
                column,
                $"{mark} in row {row} could be text or a missing value, and no other column shows which. If it is missing, set "
                + $"{ImportOption.NullText.Advice(mark)}. If it is text, set that option to nothing, as in nullText=.");
        }
    }

    private static bool CanHold(Field field, string mark) =>
        field != Field.Id
        && (field.Type is TextType { IsAnyText: true } || (field.Type is SelectType select && select.Allows(mark)));
}
