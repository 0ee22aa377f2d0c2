namespace Relate.Transfer;

/// <summary>What the cells of one column say about the order of day, month and year.</summary>
/// <param name="column">The column's name in the file.</param>
internal sealed class DateEvidence(string column)
{
    /// <summary>The century has no bearing on the order.</summary>
    private const int AnyYearMax = 2049;

    private readonly Evidence<DateOrder> dayAndMonth = new(column, DateOrder.Dmy, DateOrder.Mdy);
    private string? yearMayLead;
    private bool yearIsLast;

    public void Note(long row, string text)
    {
        var (dayFirst, monthFirst) = (Read(DateOrder.Dmy), Read(DateOrder.Mdy));

        // Wherever dates are written with dots, the day comes before the month.
        var isDotted = text.AsSpan().TrimStart(" 0123456789").StartsWith('.');
        dayAndMonth.Note(row, text, order => order == DateOrder.Dmy ? dayFirst : monthFirst, isDotted);
        if (!yearIsLast && Read(DateOrder.Ymd) is var yearFirst && (yearFirst != dayFirst || yearFirst != monthFirst))
        {
            yearIsLast = yearFirst.IsMissing;
            yearMayLead ??= $"{Quote.Text(text)} in row {row}";
        }

        Value Read(DateOrder order) => DateSpelling.Read(text, order, AnyYearMax);
    }

    /// <summary>Decides the order. Year-first is never inferred, since a typo such as 32/01/24 would seem to prove it.</summary>
    /// <param name="knowsCentury">If false, the error also asks for the century, to save the user a second failed try.</param>
    /// <param name="issues">Where a refusal goes.</param>
    public DateOrder Settle(bool knowsCentury, ImportIssues issues)
    {
        if (yearIsLast || yearMayLead is null)
        {
            return dayAndMonth.Settle(null, ImportOption.DateOrder, issues);
        }

        var century = knowsCentury ? "" : $", and its century with {ImportOption.TwoDigitYearMax.Advice($"{AnyYearMax}")}";
        issues.AddColumn(
            column,
            $"{yearMayLead} could start with its year. Settle its order with {ImportOption.DateOrder.Advice()}{century}.");
        return default;
    }
}
