using System.Diagnostics;
using System.Runtime.Versioning;
using System.Text.Json.Nodes;
using System.Xml.Linq;
using Relate.Functions.Tests.Packages;
using Relate.Functions.Tests.StandIn;

namespace Relate.Functions.Tests;

/// <summary>What the app's project hands to Core Tools and the real host, neither of which these tests can run.</summary>
public sealed class AppProjectTests
{
    [Fact]
    public async Task The_build_asks_for_a_Service_Bus_extension_that_Flex_Consumption_accepts()
    {
        using var folder = new TempFolder();
        var built = Path.Join(Repository.Root, FunctionApp.Deployed, "obj", SourceProjects.Configuration, "net10.0");
        File.Copy(Path.Join(built, "Relate.App.dll"), folder.PathOf("Relate.App.dll"));

        // The step of the Functions SDK that lists the host's extensions and the functions. It restores and compiles nothing.
        await RunAsync(Dotnet(
            "msbuild", FunctionApp.Deployed, "-t:_FunctionsGenerateCommon", "-p:BuildProjectReferences=false", "-nodeReuse:false",
            $"-p:Configuration={SourceProjects.Configuration}", $"-p:IntermediateOutputPath={folder.Path}/"));

        var extension = XDocument.Load(folder.PathOf(Path.Join("WorkerExtensions", "WorkerExtensions.csproj")))
            .Descendants("PackageReference")
            .Single(package => package.Attribute("Include")!.Value == "Microsoft.Azure.WebJobs.Extensions.ServiceBus");
        var trigger = JsonNode.Parse(File.ReadAllText(folder.PathOf("functions.metadata")))!.AsArray()
            .Single(function => $"{function!["name"]}" == nameof(EventFunctions.RelateEvents))!["bindings"]![0]!;
        Assert.InRange(Version.Parse(extension.Attribute("Version")!.Value), new Version(5, 12, 0), new Version(6, 0));
        Assert.Equal(
            "serviceBusTrigger relate-events RelateServiceBus String",
            $"{trigger["type"]} {trigger["queueName"]} {trigger["connection"]} {trigger["dataType"]}");
    }

    [Fact]
    [UnsupportedOSPlatform("windows")]
    public async Task Dotnet_run_starts_Core_Tools_in_the_folder_that_holds_the_built_app()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "The stand-in for Core Tools is a shell script.");
        using var tools = new TempFolder();
        File.WriteAllText(tools.PathOf("func"), "#!/bin/sh\necho \"func $1 in $(pwd)\"\n");
        File.SetUnixFileMode(tools.PathOf("func"), UnixFileMode.UserRead | UnixFileMode.UserExecute);
        var run = Dotnet("run", "--project", FunctionApp.Deployed, "--no-build", "--configuration", SourceProjects.Configuration);
        run.Environment["PATH"] = tools.Path + Path.PathSeparator + run.Environment["PATH"];

        var lines = (await RunAsync(run)).Split('\n');

        Assert.Contains($"func start in {Path.TrimEndingDirectorySeparator(AppFolder)}", lines);
    }

    private static string AppFolder => FunctionsHostOptions.For(FunctionApp.Deployed).WorkerDirectory;

    private static ProcessStartInfo Dotnet(params string[] arguments) => new("dotnet", arguments)
    {
        WorkingDirectory = Repository.Root,
        RedirectStandardOutput = true,
        RedirectStandardError = true,
        Environment = { ["DOTNET_CLI_TELEMETRY_OPTOUT"] = "1" },
    };

    private static async Task<string> RunAsync(ProcessStartInfo start)
    {
        using var process = Process.Start(start)!;
        var texts = await Task.WhenAll(process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
        await process.WaitForExitAsync();
        Assert.True(process.ExitCode == 0, string.Concat(texts));
        return texts[0];
    }
}
