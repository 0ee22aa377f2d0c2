namespace Relate.Transfer;

/// <summary>Yes and no as people type them, and as spreadsheets save them in the main western languages.</summary>
internal static class BooleanSpelling
{
    public static Value Read(string text) => LooseName.Narrow(text).TrimEnd('.').ToLowerInvariant() switch
    {
        "true" or "t" or "yes" or "y" or "1" or "on" => true,
        "false" or "f" or "no" or "n" or "0" or "off" => false,
        "wahr" or "ja" or "vrai" or "oui" or "verdadero" or "verdadeiro" or "vero" or "sí" or "sì" or "sim" or "waar" => true,
        "falsch" or "nein" or "faux" or "non" or "falso" or "não" or "onwaar" or "nee" => false,
        _ => Value.Missing,
    };
}
