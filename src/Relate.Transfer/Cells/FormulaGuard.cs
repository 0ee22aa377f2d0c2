namespace Relate.Transfer;

/// <summary>
/// Puts an apostrophe before text that a spreadsheet would run, and takes it off again. Empty text gets one too, which
/// tells it from a missing value, and so does text that already looks guarded, which makes the two steps exact inverses.
/// </summary>
internal static class FormulaGuard
{
    private const char Guard = '\'';

    /// <summary>Spreadsheets in East Asian locales take the full-width signs as well.</summary>
    private const string FormulaStarts = "=+-@＝＋－＠";

    public static string Add(string text) => NeedsGuard(text) ? Guard + text : text;

    public static string Remove(string text) => text.StartsWith(Guard) && NeedsGuard(text) ? text[1..] : text;

    private static bool NeedsGuard(string text)
    {
        var bare = text.AsSpan().TrimStart(Guard);
        return bare.TrimStart() is not [var first, ..] || bare[0] is '\t' or '\r' or '\n' || FormulaStarts.Contains(first);
    }
}
