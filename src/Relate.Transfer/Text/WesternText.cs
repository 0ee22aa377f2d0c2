using System.Text;
using System.Text.RegularExpressions;

namespace Relate.Transfer;

/// <summary>
/// Any bytes decode as Windows-1252, so only the result can tell that a file was saved in another code page: its
/// letters then fall where no western language puts them.
/// </summary>
internal static partial class WesternText
{
    /// <returns>The first word that gives another code page away, or null if there is none.</returns>
    public static string? FindOddWord(string line) =>
        Ascii.IsValid(line) ? null : line.Split(' ', ',', ';', '\t', '"').FirstOrDefault(word => Oddity().IsMatch(word));

    [GeneratedRegex(
        """
          [\u0080-\u009F¤¦¨¯¸¬ƒˆ˜ŸÐÞÝðþý]                        # unassigned, hardly used, or as likely Turkish
        | [^\x00-\x7F\xA0€•…–—]{4}                               # a run of another script
        | (?<!\p{L})[À-ÖØ-öø-ÿ]{2,3}(?!\p{L})                    # a short word of another script
        | \p{Ll}[À-ÖØ-ÞŒ]                                        # a capital inside a word
        | [£¥¹³¼¾]\p{L}{2} | \p{L}[£¥¹¼¾¿¡] | \p{L}[³±§¶¢©«»†‡‰]\p{L}   # a sign inside a word
        | [Œœ](?![uilUIL]) | [ìù]\p{L} | iæ(?!\p{L})             # Polish, Czech and Croatian letters
        | \p{Ll}[ŠŽ] | \p{L}[‚„‡‰] | \p{L}”\p{Ll}                # accents of Mac Roman and DOS
        | [øèæ][áíšž] | [áíšž]\p{L}{0,8}[øèæ]
        """,
        RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex Oddity();
}
