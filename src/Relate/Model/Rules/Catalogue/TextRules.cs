using System.Text;
using System.Text.RegularExpressions;

namespace Relate.Model;

/// <summary>The rules on how a value is spelt. A number or a date is judged as JSON would spell it.</summary>
internal static partial class TextRules
{
    public static Dictionary<string, Func<RuleSource, Rule>> All { get; } = new()
    {
        ["alpha"] = Only(@"\p{L}\p{M}", rune => false, "alphabetic characters"),
        ["alpha_num"] = Only(@"\p{L}\p{M}\p{Nd}", Rune.IsDigit, "alpha-numeric characters"),
        ["alpha_dash"] = Only(
            @"\p{L}\p{M}\p{Nd}_-",
            rune => Rune.IsDigit(rune) || rune.Value is '_' or '-',
            "alpha-numeric characters, dashes, and underscores"),
        ["email"] = Spelt(text => EmailType.Instance.Allows(text), EmailType.Instance.Expected, "email"),
        ["url"] = Spelt(text => UrlType.Instance.Allows(text), UrlType.Instance.Expected, "uri"),
        ["uri"] = Spelt(
            text => UriShape().IsMatch(text) && Uri.TryCreate(text, UriKind.Absolute, out _), "an absolute URI", "uri"),
        ["phone"] = Spelt(IsPhone, "a phone number such as +1 (555) 010-0100", format: null),
        ["regex"] = Matching,
    };

    private static Func<RuleSource, Rule> Only(string characterClass, Func<Rune, bool> alsoAllows, string what)
    {
        var rule = Rule.That(
            run => run.Value.ToString().EnumerateRunes().All(rune => IsLetter(rune) || alsoAllows(rune)),
            $"should only contain {what}");
        return source => source.Plain(rule with { Summarize = summary => summary.Matching($"^[{characterClass}]*$") });
    }

    /// <summary>The five categories of letters come first in the enumeration, and the three of marks next.</summary>
    private static bool IsLetter(Rune rune) =>
        Rune.GetUnicodeCategory(rune) <= System.Globalization.UnicodeCategory.EnclosingMark;

    private static Func<RuleSource, Rule> Spelt(Func<string, bool> holds, string what, string? format) =>
        source => source.Plain(Rule.That(run => holds(run.Value.ToString()), $"must be {what}") with
        {
            Summarize = summary => summary with { Format = format ?? summary.Format },
        });

    /// <summary>E.164 allows 15 digits, and the shortest numbers in use have 7.</summary>
    private static bool IsPhone(string text) =>
        PhoneShape().Match(text) is { Success: true } match
            && match.Groups["number"].Value.Count(char.IsAsciiDigit) is >= 7 and <= 15;

    private static Rule Matching(RuleSource source)
    {
        var pattern = LinearPattern.Parse(source);
        return Rule.That(run => pattern.IsMatch(run.Value.ToString()), $"must match {source.Argument}") with
        {
            Summarize = pattern.Portable is { } portable ? summary => summary.Matching(portable) : null,
        };
    }

    [GeneratedRegex(@"\A[A-Za-z][A-Za-z0-9+.-]*:[^\s\p{Cc}]+\z")]
    private static partial Regex UriShape();

    [GeneratedRegex(@"\A(?<number>\+?[0-9 .-]{0,8}(?:\([0-9]{1,5}\))?[0-9 ./-]{1,30})(?:(?:x|ext\.?) ?[0-9]{1,6})?\z")]
    private static partial Regex PhoneShape();
}
