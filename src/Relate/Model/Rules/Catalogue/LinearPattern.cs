using System.Text;
using System.Text.RegularExpressions;

namespace Relate.Model;

/// <summary>A JavaScript regular expression on an engine that never backtracks, so that no input can make it hang.</summary>
internal sealed class LinearPattern(Regex regex, string? portable)
{
    private const RegexOptions Linear = RegexOptions.NonBacktracking | RegexOptions.CultureInvariant;

    /// <summary>Linear time can still be long, for a large pattern on a large text.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(5);

    /// <summary>The pattern as it was written, or null if it has flags that change its meaning.</summary>
    public string? Portable => portable;

    public static LinearPattern Parse(RuleSource source)
    {
        var text = source.Required("/^[a-z]+$/i");
        var end = text.LastIndexOf('/');
        if (text[0] != '/' || end == 0 || text.AsSpan(end + 1).ContainsAnyExcept("gimsu"))
        {
            throw source.Fault("needs a pattern between slashes, and after it only the flags g, i, m, s and u.");
        }

        var (pattern, flags) = (text[1..end], text[(end + 1)..]);
        var options = Flag('i', RegexOptions.IgnoreCase) | Flag('m', RegexOptions.Multiline) | Flag('s', RegexOptions.Singleline);
        try
        {
            var regex = new Regex(Translate(pattern, flags.Contains('m')), options | Linear, Patience);
            return new LinearPattern(regex, options == RegexOptions.None ? pattern : null);
        }
        catch (RegexParseException error)
        {
            throw source.Fault($"has a pattern that cannot be read ({error.Error}).");
        }
        catch (NotSupportedException)
        {
            throw source.Fault(
                "must match in linear time, so it can have no lookaround, backreference or very large repetition. "
                + "In place of lookaheads, write several regex rules.");
        }

        RegexOptions Flag(char flag, RegexOptions option) => flags.Contains(flag) ? option : RegexOptions.None;
    }

    public bool IsMatch(string text)
    {
        try
        {
            return regex.IsMatch(text);
        }
        catch (RegexMatchTimeoutException)
        {
            return false;
        }
    }

    /// <summary>In .NET, <c>$</c> lets a last line break pass, and <c>\d</c> and <c>\w</c> take in every script.</summary>
    private static string Translate(string pattern, bool isMultiline)
    {
        var translated = new StringBuilder();
        var isInClass = false;
        for (var index = 0; index < pattern.Length; index++)
        {
            var token = pattern[index] == '\\' && index + 1 < pattern.Length
                ? pattern.Substring(index++, 2)
                : $"{pattern[index]}";
            translated.Append((token, isInClass) switch
            {
                ("$", false) when !isMultiline => @"\z",
                (@"\d", false) => "[0-9]",
                (@"\D", false) => "[^0-9]",
                (@"\w", false) => "[A-Za-z0-9_]",
                (@"\W", false) => "[^A-Za-z0-9_]",
                (@"\d", true) => "0-9",
                (@"\w", true) => "_A-Za-z0-9",
                ("[", true) => @"\[",
                _ => token,
            });
            isInClass = token == "[" || (isInClass && token != "]");
        }

        return translated.ToString();
    }
}
