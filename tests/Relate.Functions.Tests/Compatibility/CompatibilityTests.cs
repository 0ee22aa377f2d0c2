using System.IO.Compression;
using System.Reflection;
using Relate.Functions.Tests.Packages;

namespace Relate.Functions.Tests.Compatibility;

/// <summary>
/// A program that was written against the last release must keep working. The folder Released records what that release
/// offered, and <c>npm run api -- --release</c> rewrites it. See docs/compatibility.md.
/// </summary>
public sealed class CompatibilityTests
{
    private const string Advice = "Put it back, and add the new form beside it. See docs/compatibility.md.";

    private static readonly bool IsReleasing = Environment.GetEnvironmentVariable("UPDATE_RELEASED_API") is not null;

    private static IEnumerable<string> Libraries => SourceProjects.Packed.Where(name => name != SourceProjects.Tool);

    [Fact]
    public async Task Every_released_route_is_still_there() =>
        AssertKept("routes.txt", await RoutePromises.ListAsync(Released("relate.json")));

    [Fact]
    public async Task Every_released_command_and_flag_is_still_there() => AssertKept("tool.txt", await ToolPromises.ListAsync());

    [Fact]
    public void Every_released_setting_is_still_there() =>
        AssertKept("settings.txt", SettingPromises.List(Libraries.Select(library => Assembly.LoadFrom(Built(library)))));

    [Fact]
    public async Task Every_released_export_of_the_TypeScript_client_is_still_there()
    {
        await NodePackages.InstallAsync();
        var listing = await Processes.OutputAsync(NodePackages.StartNode(Path.Join("scripts", "client-api.mjs")));

        AssertKept("client.txt", Listing.Read(listing.Split('\n')));
    }

    [Fact]
    public async Task Every_released_type_and_member_of_the_libraries_is_still_there()
    {
        if (IsReleasing)
        {
            ZipReferenceAssemblies();
        }

        using var folder = new TempFolder();
        await ZipFile.ExtractToDirectoryAsync(Released("libraries.zip"), folder.Path, TestContext.Current.CancellationToken);
        var released = Directory.GetFiles(folder.Path);
        var result = await ApiCompatAsync(released, released.Select(file => Built(Path.GetFileNameWithoutExtension(file))));

        Assert.True(result.ExitCode == 0, $"{result.Output}{result.Error}{Advice}");
    }

    [Fact]
    public async Task ApiCompat_fails_when_a_type_is_missing()
    {
        var result = await ApiCompatAsync([Built("Relate.Scim")], [Built("Relate.Embedded")]);

        Assert.NotEqual(0, result.ExitCode);
        Assert.Contains("CP0001", result.Output + result.Error, StringComparison.Ordinal);
    }

    private static void AssertKept(string file, IEnumerable<Promise> present)
    {
        if (IsReleasing)
        {
            File.WriteAllLines(Released(file), Listing.Write(present));
        }

        var released = Listing.Read(File.ReadLines(Released(file))).ToList();
        var broken = released.Except(present).ToList();

        Assert.NotEmpty(released);
        Assert.True(broken.Count == 0, $"This is in {file}, but is gone or has changed:\n{string.Join('\n', broken)}\n{Advice}");
    }

    private static Task<ToolResult> ApiCompatAsync(IEnumerable<string> released, IEnumerable<string> present)
    {
        var package = (string)AppContext.GetData("ApiCompatPackage")!;
        var tool = Directory.GetFiles(package, "Microsoft.DotNet.ApiCompat.Tool.dll", SearchOption.AllDirectories).Single();
        string[] sides = ["--left", string.Join(',', released), "--right", string.Join(',', present)];
        return Processes.ResultAsync(ServedApi.StartDotnet(
            tool, new() { ["DOTNET_ROLL_FORWARD"] = "Major" }, [.. sides, "--enable-rule-cannot-change-parameter-name"]));
    }

    /// <summary>A reference assembly has a library's signatures without its code.</summary>
    private static void ZipReferenceAssemblies()
    {
        using var zip = new ZipArchive(File.Create(Released("libraries.zip")), ZipArchiveMode.Create);
        foreach (var library in Libraries)
        {
            var file = Path.Join("obj", SourceProjects.Configuration, "net10.0", "ref", $"{library}.dll");
            zip.CreateEntryFromFile(SourceProjects.PathOf(library, file), $"{library}.dll", CompressionLevel.SmallestSize);
        }
    }

    private static string Built(string library) => Path.Join(AppContext.BaseDirectory, $"{library}.dll");

    private static string Released(string file) =>
        Path.Join(Repository.Root, "tests", "Relate.Functions.Tests", "Compatibility", "Released", file);
}
