using System.Text.RegularExpressions;

namespace Relate.Transfer;

/// <summary>What Excel and LibreOffice save in CSV for a formula that failed, in the main western languages.</summary>
internal static partial class ErrorSpelling
{
    public static bool IsError(ReadOnlySpan<char> text) => Spelling().IsMatch(text);

    [GeneratedRegex(
        """
        \A(?: \#(?:N/A|NV|N/B|N/D|N/DISP)
            | \#¿?(?:NAME|NOM|NOMBRE|NOME|NAAM)\s?\?
            | \#¡?(?: DIV/0|DEEL/0|DELING\.DOOR\.0 | VALUE|WERT|VALEUR|VALORE?|WAARDE | R[EÉI]F|BEZUG|VERW
                    | N[UÚ]M|ZAHL|NOMBRE|GETAL | NULL?|NULO|LEEG | SPILL|CALC )\s?!
            | (?:Err|Erro|Fehler|Fout)\s?:5[0-9]{2}
        )\z
        """,
        RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex Spelling();
}
