using Relate.Model;

namespace Relate.Transfer;

/// <summary>
/// Works out each column's decimal mark, date order and list separator from all of its cells, before any of them is read.
/// </summary>
/// <param name="options">What the caller has settled already.</param>
/// <param name="favoursPoint">Whether the format makes 1.234 a fraction, as JSON and an export do.</param>
internal sealed class Conventions(ImportOptions options, bool favoursPoint)
{
    private readonly Dictionary<Field, Evidence<DecimalMark>> numbers = [];
    private readonly Dictionary<Field, DateEvidence> dates = [];
    private readonly Dictionary<Field, DecimalMark> marks = [];
    private readonly Dictionary<Field, DateOrder> orders = [];
    private readonly Dictionary<Field, char> separators = [];

    public int? TwoDigitYearMax => options.TwoDigitYearMax;

    public DecimalMark MarkOf(Field field) => options.DecimalMark ?? marks.GetValueOrDefault(field);

    public DateOrder OrderOf(Field field) => options.DateOrder ?? orders.GetValueOrDefault(field);

    public char SeparatorOf(Field field) => separators.GetValueOrDefault(field, ListSpelling.Separators[0]);

    public void Note(long row, string column, Field field, Cell cell)
    {
        if (field.IsMany)
        {
            var own = ListSpelling.SeparatorIn(cell);
            separators[field] = ListSpelling.Separators.Last(known => known == own || known == SeparatorOf(field));
            ListSpelling.Split(cell, field.Type.Item, own)?.ForEach(part => Note(row, column, field.Item, part));
            return;
        }

        if (!cell.IsSpelled)
        {
            return;
        }

        var text = FormulaGuard.Remove(cell.Text, isExported: false);
        if (field.Type.Kind == ValueKind.Number && options.DecimalMark is null)
        {
            numbers.TryAdd(field, new(column, DecimalMark.Point, DecimalMark.Comma));

            // An amount with a currency, such as IDR 15.000, was typed by a person, so its point may group thousands even in
            // JSON.
            var leansToPoint = favoursPoint && !text.Contains(',') && !text.Any(char.IsLetter);
            numbers[field].Note(row, text, mark => NumberSpelling.Read(text, mark), leansToPoint);
        }
        else if (field.Type is DateType or DayType && options.DateOrder is null)
        {
            dates.TryAdd(field, new(column));
            dates[field].Note(row, text);
        }
    }

    /// <summary>
    /// Decides each column's convention. One program saved all the numbers, so an ambiguous column takes the decimal mark that
    /// the others prove. Dates are often typed or pasted as text, so each date column is decided alone.
    /// </summary>
    public void Settle(ImportIssues issues)
    {
        var proven = numbers.Values.Select(evidence => evidence.Proven).Where(mark => mark is not null).Distinct().ToList();
        foreach (var (field, evidence) in numbers)
        {
            marks[field] = evidence.Settle(proven is [var only] ? only : null, ImportOption.DecimalMark, issues);
        }

        foreach (var (field, evidence) in dates)
        {
            orders[field] = evidence.Settle(knowsCentury: TwoDigitYearMax is not null, issues);
        }
    }
}
