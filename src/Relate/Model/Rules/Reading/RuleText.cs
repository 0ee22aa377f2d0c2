using System.Text;
using System.Text.RegularExpressions;

namespace Relate.Model;

/// <summary>The punctuation of a rule string.</summary>
internal static partial class RuleText
{
    /// <summary>Far longer than any real one. It bounds the time that a schema takes to read.</summary>
    public const int MaxLength = 4096;

    /// <summary>Splits at each <c>|</c> that is neither escaped nor between the slashes of a <c>regex</c>.</summary>
    public static IEnumerable<string> Rules(string text)
    {
        for (var start = 0; start < text.Length;)
        {
            var rule = NextRule().Match(text, start);
            start += rule.Length + 1;
            if (rule.Value.Replace(@"\|", "|", StringComparison.Ordinal).Trim() is { Length: > 0 } unescaped)
            {
                yield return unescaped;
            }
        }
    }

    /// <summary>A rule's name, and what follows its colon.</summary>
    public static (string Name, string? Argument) Parts(string rule) =>
        rule.IndexOf(':') is >= 0 and var colon ? (rule[..colon].Trim(), rule[(colon + 1)..].Trim()) : (rule.Trim(), null);

    /// <summary>Splits at each comma that is not escaped.</summary>
    public static List<string> Items(string argument)
    {
        List<StringBuilder> items = [new()];
        for (var index = 0; index < argument.Length; index++)
        {
            if (argument[index] == ',')
            {
                items.Add(new StringBuilder());
            }
            else
            {
                items[^1].Append(argument.AsSpan(index).StartsWith(@"\,") ? argument[++index] : argument[index]);
            }
        }

        return items.ConvertAll(item => item.ToString().Trim());
    }

    [GeneratedRegex(
        @"\G(?:\s*regex:\s*/(?>(?:\\.|\[(?>\\.|[^\]\\])*\]|[^/\\])*)/[a-z]*\s*(?=\||\z)|(?>\\\||[^|])*)",
        RegexOptions.Singleline)]
    private static partial Regex NextRule();
}
