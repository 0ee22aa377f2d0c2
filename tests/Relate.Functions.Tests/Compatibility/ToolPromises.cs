using System.Text.RegularExpressions;
using Relate.Functions.Tests.Packages;

namespace Relate.Functions.Tests.Compatibility;

/// <summary>The commands of the built <c>relate</c> tool with their arguments and flags, as <c>--help</c> gives them.</summary>
internal static partial class ToolPromises
{
    public static async Task<IEnumerable<Promise>> ListAsync(params string[] command)
    {
        var tool = SourceProjects.PathOf(
            SourceProjects.Tool, Path.Join("bin", SourceProjects.Configuration, "net10.0", $"{SourceProjects.Tool}.dll"));
        var help = await Processes.OutputAsync(ServedApi.StartDotnet(tool, [], [.. command, "--help"]));
        var options = Section(help, "Options");
        var required = options.Where(option => option.Contains("(REQUIRED)", StringComparison.Ordinal)).Select(FirstWord);
        var usage = Section(help, "Usage").Single();
        IEnumerable<string> details =
        [
            $"requires ({string.Join(", ", RequiredArgument().Matches(usage).Select(match => match.Value).Concat(required))})",
            .. Section(help, "Arguments").Select((argument, index) => $"argument {index + 1}: {FirstWord(argument)}"),
            .. options.SelectMany(DetailsOf),
        ];
        var below = await Task.WhenAll(Section(help, "Commands").Select(line => ListAsync([.. command, FirstWord(line)])));
        var subject = string.Join(' ', command.Prepend("relate"));
        return details.Select(detail => new Promise(subject, detail)).Concat(below.SelectMany(promises => promises));
    }

    /// <param name="option">Such as <c>-f, --format &lt;csv|json&gt;  The kind of file. [default: csv]</c>.</param>
    private static IEnumerable<string> DetailsOf(string option)
    {
        var parts = Option().Match(option).Groups;
        var choices = parts["value"].Value.Split('|');
        foreach (var flag in parts["flag"].Captures.Select(capture => capture.Value))
        {
            yield return parts["value"].Success ? $"{flag} takes a value" : flag;
            foreach (var choice in choices.Length > 1 ? choices : [])
            {
                yield return $"{flag} {choice}";
            }

            if (parts["default"].Success)
            {
                yield return $"{flag} defaults to {parts["default"]}";
            }
        }
    }

    private static List<string> Section(string help, string heading) =>
    [
        .. help.Split('\n', StringSplitOptions.TrimEntries)
            .SkipWhile(line => line != $"{heading}:")
            .Skip(1)
            .TakeWhile(line => line.Length > 0),
    ];

    private static string FirstWord(string line) => line.Split(' ')[0];

    [GeneratedRegex(@"(?<!\[)<[^>]+>")]
    private static partial Regex RequiredArgument();

    [GeneratedRegex(@"^(?:(?<flag>-[\w?-]+)(?:, )?)+(?: <(?<value>[^>]+)>)?(?:.*\[default: (?<default>.*)\]$)?")]
    private static partial Regex Option();
}
