namespace Relate.Transfer;

/// <summary>Finds the sheet of a workbook that holds an object's records.</summary>
internal static class WorkbookSource
{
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

    public static RowSource Open(Stream file, ColumnMap columns, NullMarks nulls, string? sheetName, int longestRow)
    {
        var workbook = new XlsxWorkbook(file, longestRow);
        try
        {
            var sheet = Choose(workbook, columns, sheetName);
            var rows = workbook.Bounded(workbook.MergedCellsOf(sheet).FillDown(workbook.RowsOf(sheet)))
                .Select(row => (row.Number, Array.ConvertAll(row.Cells, nulls.Flag)));
            return new Grid(rows, columns).ToSource() with { Resource = workbook };
        }
        catch
        {
            workbook.Dispose();
            throw;
        }
    }

    /// <summary>The sheet that is named after the object, or else the one whose header names most of its fields.</summary>
    /// <returns>Its part.</returns>
    private static string Choose(XlsxWorkbook workbook, ColumnMap columns, string? sheetName)
    {
        string[] ownNames = [LooseName.Of(columns.Schema.Name), LooseName.Of(columns.Schema.Plural)];
        var ranks =
            from sheet in workbook.Sheets
            where sheetName is null ? sheet.IsVisible : sheet.Name.Equals(sheetName, StringComparison.OrdinalIgnoreCase)
            let score = new Grid(workbook.RowsOf(sheet.Part), columns).Score
            group (sheet.Name, sheet.Part, Score: score) by (score > 0 && ownNames.Contains(LooseName.Of(sheet.Name)), score);

        return ranks.MaxBy(rank => rank.Key)?.ToList() switch
        {
            null => throw new RecordValidationException(
                ImportOption.Sheet.Name,
                "The workbook has no such sheet. "
                + Quote.Suggestion(sheetName ?? "", workbook.Sheets.Select(sheet => sheet.Name))),
            [{ Score: > 0 }, _, ..] equals => throw new RecordValidationException(
                ImportOption.Sheet.Name,
                $"Several sheets fit: {Quote.List(equals.Select(sheet => sheet.Name))}. "
                + $"Choose with {ImportOption.Sheet.Advice()}."),
            var best => best[0].Part,
        };
    }
}
