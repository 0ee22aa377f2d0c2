using Relate.Model;

namespace Relate.Transfer;

/// <summary>Reads a file twice: once to learn its conventions, and once to turn its cells into values by them.</summary>
internal sealed class RowStager(
    RowSource source, ColumnMap columns, NullMarks nulls, ImportIssues issues, CancellationToken cancellationToken)
{
    public void Stage(StagingFile staged, ImportOptions options, RelateLimits limits)
    {
        var reader = new CellReader(Survey(options), limits);
        foreach (var row in source.Rows.TakeWhile(_ => !issues.IsFull))
        {
            cancellationToken.ThrowIfCancellationRequested();
            if (row.Fault is null)
            {
                var isExported = row.IsExported;
                staged.Add(row.Number, isExported, Read(row, isExported, reader));
            }
            else
            {
                issues.Add(row.Number, null, row.Fault);
            }
        }
    }

    /// <summary>The first pass. It stops at a fault of a whole column, which every cell would otherwise repeat.</summary>
    private Conventions Survey(ImportOptions options)
    {
        var byTarget = (source.Header ?? []).GroupBy(columns.Target);
        foreach (var twins in byTarget.Where(group => group.Key is not null && group.Count() > 1))
        {
            issues.AddColumn(twins.Last(), Twice(twins.Key!, twins.First()));
        }

        var conventions = new Conventions(options, source.FavoursPoint);
        foreach (var row in source.Rows)
        {
            cancellationToken.ThrowIfCancellationRequested();
            foreach (var (column, cell) in row.Cells)
            {
                if (columns.Target(column) is not { } field)
                {
                    continue;
                }

                if (cell.MayBeNull && !row.IsExported)
                {
                    nulls.Note(row.Number, column, field, cell);
                }
                else
                {
                    conventions.Note(row.Number, column, field, cell);
                }
            }
        }

        columns.CheckUnknown(issues);
        conventions.Settle(issues);
        nulls.Settle(issues);
        issues.ThrowIfAny();
        return conventions;
    }

    private Dictionary<Field, Value> Read(SourceRow row, bool isExported, CellReader reader)
    {
        var values = new Dictionary<Field, Value>();
        foreach (var (column, cell) in row.Cells)
        {
            try
            {
                if (columns.Target(column) is { } field && !values.TryAdd(field, reader.Read(cell, field, isExported)))
                {
                    var first = row.Cells.First(other => columns.Target(other.Column) == field);
                    issues.Add(row.Number, column, Twice(field, first.Column));
                }
            }
            catch (RelateException error)
            {
                issues.Add(row.Number, column, error.Message);
            }
        }

        if (row.Cells.Count > 0 && row.Cells.All(entry => columns.Match(entry.Column) is null))
        {
            var keys = Quote.List(row.Cells.Select(entry => entry.Column));
            issues.Add(row.Number, null, $"None of its columns ({keys}) is an attribute of {columns.Schema.Name}.");
        }

        return values;
    }

    private static string Twice(Field field, string first) =>
        $"{field.Name} is already given by the column {Quote.Text(first)}. Keep one of the two.";
}
