using System.Text.RegularExpressions;

namespace Relate.Transfer;

/// <summary>
/// Puts an apostrophe before text that a spreadsheet would run as a formula, such as =A1, and removes it on import. Empty text
/// and #N/A get one too, to tell them from a missing value and an error. Text that already looks guarded gets another, so that
/// removing one always restores the original.
/// </summary>
internal static partial class FormulaGuard
{
    private const string Guard = "'";

    /// <summary>Spreadsheets in East Asian locales take the full-width signs as well.</summary>
    private const string Sign = @"[=+\-@＝＋－＠]";

    /// <summary>A spreadsheet that splits at semicolons or tabs can start a new cell here, even inside a quoted value.</summary>
    private const string AfterBreak = @"(?<=[;\t\r\n])";
    private const string InnerFormula = $"""(?=['"\0\s-[\t\r\n]]*{Sign})""";

    public static string Add(string text)
    {
        var guarded = InnerStart().Replace(text, Guard);
        return NeedsGuard(guarded) ? Guard + guarded : guarded;
    }

    /// <param name="text">What a cell holds.</param>
    /// <param name="isExported">False for other programs' files, where an apostrophe may close a quote: 'a;' + b.</param>
    public static string Remove(string text, bool isExported)
    {
        if (!text.Contains(Guard, StringComparison.Ordinal))
        {
            return text;
        }

        var rest = text.StartsWith(Guard, StringComparison.Ordinal) && NeedsGuard(text) ? text[1..] : text;
        var bare = InnerGuard().Replace(rest, "");
        return isExported || !SingleQuote().IsMatch(bare) ? bare : rest;
    }

    private static bool NeedsGuard(string text) => Start().IsMatch(text) || ErrorSpelling.IsError(text.AsSpan().TrimStart(Guard));

    /// <summary>LibreOffice drops NUL characters before it looks for a formula.</summary>
    [GeneratedRegex($@"\A'*(?:[\t\r\n]|[\0\s]*(?:{Sign}|\z))")]
    private static partial Regex Start();

    [GeneratedRegex(AfterBreak + InnerFormula)]
    private static partial Regex InnerStart();

    [GeneratedRegex(AfterBreak + Guard + InnerFormula)]
    private static partial Regex InnerGuard();

    /// <summary>An apostrophe that is not inside a word.</summary>
    [GeneratedRegex(@"(?<!\p{L})'|'(?!\p{L})")]
    private static partial Regex SingleQuote();
}
