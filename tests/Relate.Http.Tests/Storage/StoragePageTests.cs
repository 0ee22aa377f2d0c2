using System.Reflection;
using System.Text.RegularExpressions;
using Relate.Model;

namespace Relate.Http.Tests.Storage;

/// <summary>Holds the tables of rows in docs/storage.md to what the product writes.</summary>
public sealed partial class StoragePageTests
{
    private static readonly List<RowKind> Listed = ReadPage();

    [Fact]
    public async Task The_page_lists_every_kind_of_row_that_is_written_and_no_other()
    {
        var written = await FeatureTour.RunAsync();

        string[] faults =
        [
            .. written.Where(row => !Listed.Exists(kind => kind.Describes(row)))
                .DistinctBy(row => string.Concat(row.Key.Split('!').Take(2)))
                .Select(row => $"docs/storage.md does not describe the row {row.Key} of the partition {row.Partition}."),
            .. Listed.Where(kind => !written.Any(kind.Describes))
                .Select(kind => $"No row {kind.Pattern} was written. Use its feature in FeatureTour, or take it off the page."),
        ];
        Assert.True(faults.Length == 0, string.Join('\n', faults));
    }

    /// <summary>Finds the system objects of a new feature even if the tour does not use that feature yet.</summary>
    [Fact]
    public void The_page_lists_every_system_object_that_the_code_declares()
    {
        var declared =
            from name in new[] { "Relate", "Relate.Accounts", "Relate.Http", "Relate.Scim", "Relate.Transfer" }
            from type in Assembly.Load(name).GetTypes()
            from field in type.GetFields(BindingFlags.Static | BindingFlags.Public | BindingFlags.NonPublic)
            where field.FieldType == typeof(ObjectSchema)
            select ((ObjectSchema)field.GetValue(null)!).Name;
        var listed = Listed.Select(kind => kind.Pattern.Split('!')).Where(parts => parts is ["r", ['_', ..], _]);

        Assert.Equal(declared.Distinct().Order(), listed.Select(parts => parts[1]).Order());
    }

    [Theory]
    [InlineData("default", "r!deal!d1", true)]
    [InlineData("default", "r!_unheardOf!d1", false)]
    [InlineData("default", "events!unheardOf", false)]
    [InlineData("default", "log!1!more", false)]
    [InlineData("default", "round", false)]
    [InlineData("_work", "round", true)]
    [InlineData("_work", "head", false)]
    [InlineData("_unheardOf", "head", false)]
    public void No_pattern_is_so_wide_that_it_would_hide_a_new_kind_of_row(string partition, string key, bool isDescribed) =>
        Assert.Equal(isDescribed, Listed.Exists(kind => kind.Describes(new(partition, key))));

    private static List<RowKind> ReadPage()
    {
        var page = File.ReadAllText(Path.Join(Repository.Root, "docs", "storage.md"));
        var rows = page.Split("\n## ").Single(section => section.StartsWith("Rows", StringComparison.Ordinal));
        return
        [
            .. from section in rows.Split("\n### ")
               from line in FirstCell().Matches(section)
               select new RowKind(line.Groups[1].Value, section.StartsWith("The shared partition", StringComparison.Ordinal)),
        ];
    }

    [GeneratedRegex(@"^\| `([^`]+)` \|", RegexOptions.Multiline)]
    private static partial Regex FirstCell();

    [GeneratedRegex("(<[^>]+>)")]
    private static partial Regex Placeholder();

    /// <param name="Pattern">A key as the page writes it, such as <c>log!&lt;sequence&gt;</c>.</param>
    /// <param name="IsShared">Whether it is listed for the shared partition, rather than for a workspace's.</param>
    private sealed record RowKind(string Pattern, bool IsShared)
    {
        private readonly Regex keys = new($"^{string.Concat(Placeholder().Split(Pattern).Select(ToRegex))}$");

        public bool Describes(WrittenRow row) =>
            (IsShared ? row.Partition == "_work" : !row.Partition.StartsWith('_')) && keys.IsMatch(row.Key);

        /// <summary>A placeholder stands for one part of a key, or for all the rest if its name ends in dots.</summary>
        private static string ToRegex(string piece) => piece switch
        {
            "<object>" => "[^_!][^!]*",
            ['<', .., '.', '>'] => ".+",
            ['<', ..] => "[^!]+",
            _ => Regex.Escape(piece),
        };
    }
}
