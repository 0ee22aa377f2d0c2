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
        await new Command(
            "dotnet", "msbuild", FunctionApp.Deployed, "-t:_FunctionsGenerateCommon",
            "-p:BuildProjectReferences=false", "-nodeReuse:false",
            $"-p:Configuration={SourceProjects.Configuration}", $"-p:IntermediateOutputPath={folder.Path}/").RunAsync();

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
    public async Task Dotnet_run_starts_Core_Tools_in_the_folder_that_holds_the_built_app()
    {
        var built = Path.TrimEndingDirectorySeparator(FunctionsHostOptions.For(FunctionApp.Deployed).WorkerDirectory);
        var run = new Command(
            "dotnet", "run", "--project", FunctionApp.Deployed, "--no-build", "-c", SourceProjects.Configuration)
        {
            StandIns = { ["func"] = "echo \"func $1 in $(pwd)\"" },
        };

        Assert.Contains($"func start in {built}", (await run.RunAsync()).Split('\n'));
    }
}
