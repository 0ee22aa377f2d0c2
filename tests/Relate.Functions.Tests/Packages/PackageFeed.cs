using System.Diagnostics;
using System.Runtime.InteropServices;

namespace Relate.Functions.Tests.Packages;

/// <summary>
/// The packages, packed from this build into a folder outside the checkout, with room beside them to use them in.
/// </summary>
public sealed class PackageFeed : IAsyncLifetime
{
    /// <summary>No cache or feed has this version, so only what was just packed can be restored.</summary>
    internal const string Version = "0.0.0-test";

    internal TempFolder Folder { get; } = new();

    internal string Feed => Folder.PathOf("feed");

    public async ValueTask InitializeAsync()
    {
        File.Copy(Path.Join(Repository.Root, "global.json"), Folder.PathOf("global.json"));
        var solution = WriteSolution(
            "packages", SourceProjects.Packed.Select(name => SourceProjects.PathOf(name, $"{name}.csproj")));
        await RunAsync(
            "dotnet", "pack", solution, "--no-build", "--disable-build-servers", "--configuration", SourceProjects.Configuration,
            "-p:BuildConsole=false",
            $"-p:PackageVersion={Version}", $"-p:PackageOutputPath={Feed}", $"-p:NuspecOutputPath={Folder.PathOf("nuspecs")}");
    }

    public ValueTask DisposeAsync()
    {
        Folder.Dispose();
        return ValueTask.CompletedTask;
    }

    /// <summary>One run of MSBuild over several projects costs far less than one for each.</summary>
    internal string WriteSolution(string name, IEnumerable<string> projects) =>
        Write($"{name}.slnx", $"<Solution>{string.Concat(projects.Select(path => $"<Project Path=\"{path}\" />"))}</Solution>");

    internal string Write(string file, string text)
    {
        var path = Folder.PathOf(file);
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        File.WriteAllText(path, text);
        return path;
    }

    internal Process Start(string program, params string[] arguments) => StartIn(Folder.Path, program, arguments);

    internal static Process StartIn(string folder, string program, params string[] arguments)
    {
        var start = new ProcessStartInfo(program, arguments)
        {
            WorkingDirectory = folder,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };

        // A tool's launcher must find this runtime, wherever it is installed.
        start.Environment["DOTNET_ROOT"] = Path.GetFullPath(
            Path.Join(RuntimeEnvironment.GetRuntimeDirectory(), "..", "..", ".."));
        start.Environment["DOTNET_CLI_TELEMETRY_OPTOUT"] = "1";
        return Process.Start(start)!;
    }

    /// <returns>Its standard output.</returns>
    internal async Task<string> RunAsync(string program, params string[] arguments)
    {
        using var process = Start(program, arguments);
        var texts = await Task.WhenAll(process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
        await process.WaitForExitAsync();
        return process.ExitCode == 0
            ? texts[0]
            : throw new InvalidOperationException($"{program} {string.Join(' ', arguments)} failed:\n{string.Concat(texts)}");
    }
}
