namespace Relate.Functions.Tests.Packages;

/// <summary>The projects under src that become packages, as they were built for this test run.</summary>
internal static class SourceProjects
{
    public const string Tool = "Relate.Cli";

    public static string Configuration { get; } = new DirectoryInfo(AppContext.BaseDirectory).Parent!.Name;

    public static IReadOnlyList<string> Packed { get; } =
    [
        .. Directory.GetDirectories(Path.Join(Repository.Root, "src"), "Relate*")
            .Select(folder => Path.GetFileName(folder))
            .Where(name => name != "Relate.App" && File.Exists(PathOf(name, $"{name}.csproj")))
            .Order(),
    ];

    public static string PathOf(string project, string file) => Path.Join(Repository.Root, "src", project, file);
}
