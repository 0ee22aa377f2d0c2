using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;
using Relate.Model;

namespace Relate.Transfer;

/// <summary>
/// Splits a cell for an attribute with <c>many</c> into a cell for each value. It reads a JSON array, as an export writes it, a
/// PostgreSQL array such as <c>{a,b}</c>, and a list as people type it, in which double quotes keep a value whole.
/// </summary>
internal static partial class ListSpelling
{
    /// <summary>From the weakest to the strongest: in <c>Doe, Jane; Roe, Sam</c> the semicolon separates.</summary>
    public const string Separators = ",;\n";

    /// <summary>The strongest separator that a typed list has outside quotes, or else the comma.</summary>
    public static char SeparatorIn(Cell cell)
    {
        var text = cell.IsSpelled && cell.Text.TrimStart() is not ['[' or '{', ..] ? Quoted().Replace(cell.Text.Trim(), "") : "";
        return Separators.LastOrDefault(text.Contains, Separators[0]);
    }

    /// <returns>Null if the cell is no list that can be read in just one way.</returns>
    public static List<Cell>? Split(Cell cell, AttributeType item, char separator)
    {
        var text = cell.Text.Trim();
        return text switch
        {
            _ when cell.Json.ValueKind == JsonValueKind.Array => [.. cell.Json.EnumerateArray().Select(Cell.Of)],
            _ when !cell.IsSpelled || item.Choices?.Contains(text) is true => [cell],
            ['[', ..] when ArrayIn(text) is { } items => items,
            ['[', '"' or '{', ..] => null,
            _ when item.Kind == ValueKind.Json => [cell],
            ['{', .., '}'] => SplitAt(',', Escape().Replace(text[1..^1], Unescape)),
            _ when item.Kind == ValueKind.Number && separator == ',' && CommaInDigits().IsMatch(text) => null,
            _ => SplitAt(separator, text),
        };
    }

    /// <summary>A quote is doubled, which is how <see cref="SplitAt"/> expects one inside a value.</summary>
    private static string Unescape(Match escape) => escape.Value[1] == '"' ? "\"\"" : escape.Value[1..];

    private static List<Cell>? ArrayIn(string text)
    {
        try
        {
            var json = JsonInput.Parse(Encoding.UTF8.GetBytes(text), "The cell", field: null, new RelateLimits());
            return [.. json.EnumerateArray().Select(Cell.Of)];
        }
        catch (RelateException)
        {
            return null;
        }
    }

    private static List<Cell> SplitAt(char separator, string text)
    {
        var cells = new List<Cell>();
        for (var start = 0; start < text.Length;)
        {
            var quoted = LeadingQuoted().Match(text, start);
            var end = text.IndexOf(separator, start + quoted.Length) is >= 0 and var found ? found : text.Length;
            var part = text[start..end].Trim();
            var isQuoted = quoted.Success && part == quoted.Value.Trim();
            cells.Add(Cell.Of(isQuoted ? part[1..^1].Replace("\"\"", "\"", StringComparison.Ordinal) : part));
            start = end + 1;
        }

        return cells;
    }

    [GeneratedRegex("\"[^\"]*\"")]
    private static partial Regex Quoted();

    [GeneratedRegex("\\G *(?>\"[^\"]*\")+")]
    private static partial Regex LeadingQuoted();

    /// <summary>PostgreSQL puts a backslash before a quote or a backslash in a value.</summary>
    [GeneratedRegex(@"\\.")]
    private static partial Regex Escape();

    /// <summary>The comma of 1,500 may separate two numbers, group thousands or mark a fraction.</summary>
    [GeneratedRegex("[0-9],[0-9]")]
    private static partial Regex CommaInDigits();
}
