using System.Text.RegularExpressions;

namespace Relate.Transfer;

/// <summary>Reads numbers as people and spreadsheets write them. It refuses 12%, which could mean 12 or 0.12.</summary>
internal static partial class NumberSpelling
{
    private const int LongestSpelling = 512;

    /// <returns>The missing value if the text is no number with this decimal mark.</returns>
    public static Value Read(string text, DecimalMark mark)
    {
        if (!text.AsSpan().ContainsAny('.', ',') && ExactNumber.TryParse(text, out var whole))
        {
            return whole;
        }

        if (text.Length > LongestSpelling || Signed().Match(Plain(text)) is not { Success: true } signed)
        {
            return Value.Missing;
        }

        var body = signed.Groups["body"].Value;
        if (mark == DecimalMark.Comma)
        {
            body = string.Concat(body.Select(character => character switch { ',' => '.', '.' => ',', _ => character }));
        }

        if (Grouped().Match(body) is { Success: true } grouped)
        {
            body = body.Replace(grouped.Groups["mark"].Value, "", StringComparison.Ordinal);
        }

        return ExactNumber.TryParse(signed.Groups["minus"].Success ? $"-{body}" : body, out var number) ? number : Value.Missing;
    }

    private static string Plain(string text)
    {
        var narrow = LooseName.Narrow(text);
        return NoUnits().IsMatch(narrow) ? narrow : NoCents().Replace(CurrencyName().Replace(narrow, "¤"), "00");
    }

    /// <summary>Only known currencies, since other letters can change the amount, as in 5k or 2 MIO.</summary>
    [GeneratedRegex(
        """
        (?<!\p{L})
        (?: AED|ARS|AUD|BGN|BRL|CAD|CHF|CLP|CNY|COP|CZK|DKK|EGP|EUR|GBP|HKD|HUF|IDR|ILS|INR|ISK|JPY|KRW|MXN|MYR|NGN|NOK|NZD
          | PEN|PHP|PKR|PLN|RON|RSD|RUB|SAR|SEK|SGD|THB|TRY|TWD|UAH|USD|VND|ZAR
          | (?:A|AU|C|CA|HK|MX|NT|NZ|R|S|US)\$ | (?:S?Fr|kr)\.? | zł|Kč|Ft|lei
        )(?!\p{L})
        """,
        RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex CurrencyName();

    /// <summary>The dashes of a round price, as in 12.– or 12,--.</summary>
    [GeneratedRegex(@"(?<=[0-9][.,])--?(?= ?\p{Sc}?\)?\z)")]
    private static partial Regex NoCents();

    /// <summary>Finds the dash in Fr. –.50, which can be a minus or mean zero francs. Such an amount is not read.</summary>
    [GeneratedRegex("-[.,]")]
    private static partial Regex NoUnits();

    /// <summary>The digits inside a sign and a currency symbol, where brackets or a trailing minus can be the sign.</summary>
    [GeneratedRegex(
        """
        \A(?: (?:(?<minus>-)|\+)?\ ?(?:\p{Sc}\ ?)? (?<body>[0-9.,](?:[0-9.,'\ ]*[0-9.,])?(?:[eE][+-]?[0-9]+)?) (?:\ ?\p{Sc})?
            | \p{Sc}\ ?(?<minus>-) (?<body>[0-9.,'\ ]*[0-9])
            | (?:\p{Sc}\ ?)? (?<body>[0-9.,'\ ]*[0-9]) (?<minus>-) (?:\ ?\p{Sc})?
            | (?:\p{Sc}\ ?)? (?<minus>\() \p{Sc}? (?<body>[0-9.,'\ ]*[0-9]) (?:\ ?\p{Sc})? \)
        )\z
        """,
        RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex Signed();

    /// <summary>Groups of three, or India's groups of two before the last three.</summary>
    [GeneratedRegex(
        """
        \A(?: [1-9][0-9]{0,2} (?<mark>[,'\ ]) [0-9]{3} (?:\k<mark>[0-9]{3})*
            | [1-9][0-9]? (?<mark>,) (?:[0-9]{2},)+ [0-9]{3}
        )(?:\.[0-9]+)?\z
        """,
        RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex Grouped();
}
