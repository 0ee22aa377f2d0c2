using System.Text.RegularExpressions;

namespace Relate.Transfer;

/// <summary>Recognizes the rows that programs print around a table, which would otherwise be imported as records.</summary>
internal static partial class Decoration
{
    /// <summary>The dashes under the header in Markdown, and in the output of psql and sqlcmd.</summary>
    public static bool IsRuler(Cell[] cells) => cells.All(cell => cell.IsEmpty || Dashes().IsMatch(cell.Text));

    /// <summary>A last line such as "(2 rows)", the \. that ends PostgreSQL's COPY, or the Ctrl-Z that ends a DOS file.</summary>
    public static bool IsFooter(Cell[] cells) =>
        cells is [var first, .. var rest] && rest.All(cell => cell.IsEmpty) && Footer().IsMatch(first.Text);

    [GeneratedRegex(@"\A(?:[-+ :]{3,}|:-|-:)\z")]
    private static partial Regex Dashes();

    [GeneratedRegex(@"\A(?:\([0-9]+ (?:rows?|row\(s\))(?: affected)?\)|\\\.|[\x00\x1A]+)\z")]
    private static partial Regex Footer();
}
