using System.Text;
using System.Text.Json;
using Relate.Model;

namespace Relate.Transfer;

/// <summary>Turns a cell into a value of its attribute's kind. The engine says whether it may be stored.</summary>
internal sealed class CellReader(Conventions conventions, RelateLimits limits)
{
    private const int SuggestedYearMax = 2049;

    /// <exception cref="RelateException">The cell holds nothing of that kind.</exception>
    public Value Read(Cell cell, Field field, bool isExported)
    {
        var text = cell.Kind == CellKind.Text ? FormulaGuard.Remove(cell.Text, isExported) : cell.Text;
        return field.Type.Kind switch
        {
            _ when cell.IsEmpty || (cell.MayBeNull && !isExported) => Value.Missing,
            _ when cell.Kind == CellKind.Error => throw new RecordValidationException(
                null, $"The cell holds {text}. Mend it in the spreadsheet, and save that again. {cell.Remedy}".TrimEnd()),
            _ when field.IsMany => ReadList(cell with { Text = text }, field),
            ValueKind.Json => Value.OfJson(cell.Kind == CellKind.Json ? cell.Json : ParseJson(text)),
            _ when cell.Json.ValueKind is JsonValueKind.Array or JsonValueKind.Object =>
                throw Unreadable(text, field.Type.Expected),
            _ when field.Type is DayType => string.IsNullOrWhiteSpace(text) ? Value.Missing : ReadDay(text, field),
            ValueKind.Text => ReadText(cell.Shown ?? text, field),
            _ when string.IsNullOrWhiteSpace(text) => Value.Missing,
            ValueKind.Boolean => Present(BooleanSpelling.Read(text), text, "yes or no, true or false, or 1 or 0"),
            ValueKind.Number => ReadNumber(text, cell.IsSpelled ? conventions.MarkOf(field) : DecimalMark.Point),
            _ => cell.Kind == CellKind.Json && field.Type.TryParse(cell.Json, out var date) ? date : ReadDate(text, field),
        };
    }

    private static Value ReadText(string text, Field field)
    {
        if (field != Field.Id && field.Type.KeepsSpaces)
        {
            return text;
        }

        if (field.Type.Choices is { } choices)
        {
            return field.Type.Allows(text) ? text : string.IsNullOrWhiteSpace(text) ? null : OptionLike(text, choices) ?? text;
        }

        var trimmed = text.Trim();
        return trimmed.Length == 0 ? null : trimmed;
    }

    /// <summary>The one option that matches apart from case, width and spacing. Symbols count, as C and C++ differ.</summary>
    private static string? OptionLike(string text, IReadOnlyList<string> choices)
    {
        return choices.Where(option => Plain(option) == Plain(text)).ToList() is [var only] ? only : null;

        static string Plain(string name) => LetterCase.Fold(LooseName.Narrow(name)).Replace('_', ' ').TrimEnd('.');
    }

    private static Value ReadNumber(string text, DecimalMark mark) => Present(
        NumberSpelling.Read(text, mark),
        text,
        $"a number such as {(mark == DecimalMark.Point ? "1234.5" : "1234,5")}, of at most {ExactNumber.MaxDigits} digits");

    private static Value Present(Value value, string text, string expected) =>
        value.IsMissing ? throw Unreadable(text, expected) : value;

    private static RecordValidationException Unreadable(string text, string expected) =>
        new(null, $"{Quote.Text(text)} is not {expected}.");

    /// <summary>Spreadsheets and databases give a day the time 00:00, which is passed over.</summary>
    private Value ReadDay(string text, Field field) =>
        Present(DayType.BegunBy(ReadDate(text, field).Date), text, field.Type.Expected);

    private Value ReadList(Cell cell, Field field)
    {
        var cells = ListSpelling.Split(cell, field.Type.Item, conventions.SeparatorOf(field))
            ?? throw Unreadable(cell.Text, "a clear list. Write a JSON array, or put semicolons between the values");
        return field.Type.Holding(cells.Select(part => Read(part, field.Item, isExported: false)));
    }

    private Value ReadDate(string text, Field field)
    {
        var order = conventions.OrderOf(field);
        var date = DateSpelling.Read(text, order, conventions.TwoDigitYearMax);
        if (!date.IsMissing)
        {
            return date;
        }

        if (!DateSpelling.Read(text, order, SuggestedYearMax).IsMissing)
        {
            throw new RecordValidationException(
                null,
                $"{Quote.Text(text)} does not give its century. "
                + $"Write the year in full, or set {ImportOption.TwoDigitYearMax.Advice($"{SuggestedYearMax}")}.");
        }

        throw Unreadable(
            text,
            ExactNumber.TryParse(text, out _)
                ? "a date but a number, which could count days or seconds. Format the column as dates and save it again"
                : $"a date such as 2024-01-31, {Example(order)} or 31 Jan 2024");
    }

    private static string Example(DateOrder order) => order switch
    {
        DateOrder.Dmy => "31/01/2024",
        DateOrder.Mdy => "01/31/2024",
        _ => "24/01/31",
    };

    private JsonElement ParseJson(string text) => JsonInput.Parse(Encoding.UTF8.GetBytes(text), Quote.Text(text), null, limits);
}
