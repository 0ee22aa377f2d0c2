using System.Text;
using ADRaffy.ENSNormalize;

namespace Relate.Scim;

/// <summary>
/// How a userName is compared, as RFC 7644 section 5 asks: whatever its width, letter case and Unicode form. So an e followed
/// by a combining accent equals the one character for both. A group's displayName is compared in the same way.
/// </summary>
/// <remarks>
/// Keys are stored, so they must be the same on every host. <see cref="string.Normalize()"/> needs ICU, which the command line
/// runs without, so the library's tables are used instead.
/// </remarks>
internal static class UniqueNames
{
    /// <summary>A longer name only has its case folded, since sorting a long run of accents takes quadratic time.</summary>
    private const int MaxNormalizedLength = 1024;

    private const char FirstOtherForm = '\uFF5F';

    /// <summary>The usual form of each half-width and full-width character from U+FF5F to U+FFEE, as Unicode maps them.</summary>
    private const string OtherForms =
        "\u2985\u2986\u3002\u300C\u300D\u3001\u30FB\u30F2\u30A1\u30A3\u30A5\u30A7\u30A9\u30E3\u30E5\u30E7\u30C3\u30FC"
        + "\u30A2\u30A4\u30A6\u30A8\u30AA\u30AB\u30AD\u30AF\u30B1\u30B3\u30B5\u30B7\u30B9\u30BB\u30BD\u30BF\u30C1\u30C4"
        + "\u30C6\u30C8\u30CA\u30CB\u30CC\u30CD\u30CE\u30CF\u30D2\u30D5\u30D8\u30DB\u30DE\u30DF\u30E0\u30E1\u30E2\u30E4"
        + "\u30E6\u30E8\u30E9\u30EA\u30EB\u30EC\u30ED\u30EF\u30F3\u3099\u309A\u3164\u3131\u3132\u3133\u3134\u3135\u3136"
        + "\u3137\u3138\u3139\u313A\u313B\u313C\u313D\u313E\u313F\u3140\u3141\u3142\u3143\u3144\u3145\u3146\u3147\u3148"
        + "\u3149\u314A\u314B\u314C\u314D\u314E\uFFBF\uFFC0\uFFC1\u314F\u3150\u3151\u3152\u3153\u3154\uFFC8\uFFC9\u3155"
        + "\u3156\u3157\u3158\u3159\u315A\uFFD0\uFFD1\u315B\u315C\u315D\u315E\u315F\u3160\uFFD8\uFFD9\u3161\u3162\u3163"
        + "\uFFDD\uFFDE\uFFDF\u00A2\u00A3\u00AC\u00AF\u00A6\u00A5\u20A9\uFFE7\u2502\u2190\u2191\u2192\u2193\u25A0\u25CB";

    public static string KeyOf(string name) => Ascii.IsValid(name) || name.Length > MaxNormalizedLength
        ? LetterCase.Fold(name)
        : ENSNormalize.NF.NFC(LetterCase.Fold(ENSNormalize.NF.NFC(string.Concat(name.Select(UsualWidth)))));

    /// <summary>
    /// The keys that a name may be stored under. Version 0.1 folded only the letter case, so besides the normalized key these are
    /// the name as it was given, and the name with its accents as separate characters.
    /// </summary>
    public static IReadOnlyList<string> StoredKeysOf(string name)
    {
        var key = KeyOf(name);
        var apart = Ascii.IsValid(key) || key.Length > MaxNormalizedLength ? key : ENSNormalize.NF.NFD(key);
        return [.. new[] { key, apart, LetterCase.Fold(name) }.Distinct()];
    }

    private static char UsualWidth(char character) => character switch
    {
        '\u3000' => ' ',
        >= '\uFF01' and < FirstOtherForm => (char)(character - '\uFF01' + '!'),
        >= FirstOtherForm and <= '\uFFEE' => OtherForms[character - FirstOtherForm],
        _ => character,
    };
}
