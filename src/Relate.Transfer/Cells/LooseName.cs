using System.Text;

namespace Relate.Transfer;

/// <summary>Compares names as people mean them: "First Name", first_name and firstName are one.</summary>
internal static class LooseName
{
    private const char FirstFullWidth = '！';
    private const char LastFullWidth = '～';

    public static string Of(string name) => LetterCase.Fold(string.Concat(Narrow(name).Where(char.IsLetterOrDigit)));

    /// <summary>Turns full-width characters, typographic minus signs and all kinds of spaces into ASCII, and trims.</summary>
    public static string Narrow(string text) => (Ascii.IsValid(text) ? text : string.Concat(text.Select(Narrow))).Trim();

    private static char Narrow(char character) => character switch
    {
        >= FirstFullWidth and <= LastFullWidth => (char)(character - FirstFullWidth + '!'),
        '−' or '–' => '-',
        '’' => '\'',
        _ => char.IsWhiteSpace(character) ? ' ' : character,
    };
}
