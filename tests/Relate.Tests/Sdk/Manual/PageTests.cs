using System.Text.RegularExpressions;

namespace Relate.Tests.Sdk;

/// <summary>Each C# block of docs/sdk.md is a region in this folder, where it is compiled and run.</summary>
public sealed partial class PageTests
{
    [Fact]
    public void The_page_shows_exactly_the_samples_that_are_compiled()
    {
        var page = Read(Path.Join(Repository.Root, "docs", "sdk.md"));
        var shown = Block().Matches(page).Select(block => block.Groups["code"].Value);
        var compiled =
            from file in Directory.GetFiles(Path.Join(Repository.Root, "tests", "Relate.Tests", "Sdk", "Manual"), "*.cs")
            from region in Region().Matches(Read(file))
            select Regex.Replace(region.Groups["code"].Value, $"^{region.Groups["indent"]}", "", RegexOptions.Multiline);

        Assert.NotEmpty(shown);
        Assert.Equal(compiled.Order(StringComparer.Ordinal), shown.Order(StringComparer.Ordinal));
    }

    private static string Read(string path) => File.ReadAllText(path).ReplaceLineEndings("\n");

    [GeneratedRegex(@"^```(?:csharp|cs|c#)\n(?<code>.*?)^```", RegexOptions.Multiline | RegexOptions.Singleline)]
    private static partial Regex Block();

    [GeneratedRegex(@"^(?<indent> *)#region [^\n]*\n(?<code>.*?)^ *#endregion", RegexOptions.Multiline | RegexOptions.Singleline)]
    private static partial Regex Region();
}
