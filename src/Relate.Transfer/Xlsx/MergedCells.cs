namespace Relate.Transfer;

/// <summary>
/// The cells of a sheet that are merged over several rows. The file has their value only in the first, and reading the
/// others as empty would clear an attribute that the sheet shows a value for.
/// </summary>
internal sealed class MergedCells
{
    private const int MostRanges = 100_000;

    /// <summary>An amount beside several rows could belong to each, or be their sum.</summary>
    private static readonly Cell SharedNumber = new(CellKind.Error, "a number that is merged with the row above");

    /// <summary>By the row and the index of the column where each range starts.</summary>
    private readonly Dictionary<(long Row, int Index), long> lastRows = [];

    /// <summary>Reads the merged ranges. The file lists them after the rows, so this is a separate pass over the sheet.</summary>
    public MergedCells(XmlPart sheet)
    {
        for (var rows = 0L; sheet.MoveNext(rows); rows += sheet.Name == "row" ? 1 : 0)
        {
            if (sheet.Name == "mergeCell" && sheet["ref"]?.Split(':') is [var first, var last]
                && CellPlace.RowOf(last) > CellPlace.RowOf(first))
            {
                lastRows[(CellPlace.RowOf(first), CellPlace.ColumnOf(first) - 1)] = lastRows.Count < MostRanges
                    ? CellPlace.RowOf(last)
                    : throw ImportIssues.Refusal($"The sheet has over {MostRanges} merged cells. Unmerge them.");
            }
        }
    }

    public IEnumerable<(long Number, Cell[] Cells)> FillDown(IEnumerable<(long Number, Cell[] Cells)> rows)
    {
        var open = new List<(int Index, long LastRow, Cell Cell)>();
        foreach (var (number, own) in rows)
        {
            open.RemoveAll(range => range.LastRow < number);
            var missing = open.Select(range => range.Index + 1 - own.Length).Append(0).Max();
            Cell[] cells = missing == 0 ? own : [.. own, .. Enumerable.Repeat(Cell.Empty, missing)];
            open.ForEach(range => cells[range.Index] = range.Cell);
            foreach (var (index, cell) in cells.Index())
            {
                if (lastRows.TryGetValue((number, index), out var lastRow))
                {
                    open.RemoveAll(range => range.Index == index);
                    open.Add((index, lastRow, cell.Kind == CellKind.Number ? SharedNumber : cell));
                }
            }

            yield return (number, cells);
        }
    }
}
