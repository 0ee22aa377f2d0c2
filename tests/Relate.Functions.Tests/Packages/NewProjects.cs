using System.Text.Json.Nodes;
using System.Xml.Linq;

namespace Relate.Functions.Tests.Packages;

/// <summary>An ASP.NET Core project and a function app as a user would start them, which know nothing of the checkout.</summary>
internal sealed class NewProjects(PackageFeed packages)
{
    public string FunctionAppOutput => packages.Folder.PathOf(Path.Join("apps", "Functions", "bin", "Debug", "net10.0"));

    /// <summary>Other packages come from the cache that this build filled, and ours never get into it.</summary>
    private string CommonProperties => $"""
        <TargetFramework>net10.0</TargetFramework>
        <ImplicitUsings>enable</ImplicitUsings>
        <TreatWarningsAsErrors>true</TreatWarningsAsErrors>
        <RunAnalyzers>false</RunAnalyzers>
        <NuGetAudit>false</NuGetAudit>
        <RestorePackagesPath>{packages.Folder.PathOf("restored")}</RestorePackagesPath>
        <RestoreAdditionalProjectSources>{packages.Feed}</RestoreAdditionalProjectSources>
        <RestoreAdditionalProjectFallbackFolders>{PackageCache}</RestoreAdditionalProjectFallbackFolders>
        """;

    private static string PackageCache =>
        JsonNode.Parse(File.ReadAllText(SourceProjects.PathOf("Relate", Path.Join("obj", "project.assets.json"))))!
            ["packageFolders"]!.AsObject().First().Key;

    private static string WorkerSdkVersion => XDocument.Load(Path.Join(Repository.Root, "Directory.Packages.props")).Descendants()
        .Single(element => element.Attribute("Include")?.Value == "Microsoft.Azure.Functions.Worker.Sdk")
        .Attribute("Version")!.Value;

    public Task BuildAsync(string functionApp, string webApp, string schema)
    {
        var solution = packages.WriteSolution("apps", [WriteFunctionApp(functionApp, schema), WriteWebApp(webApp, schema)]);
        return packages.RunAsync("dotnet", "build", solution, "--disable-build-servers", "-m:1");
    }

    public Task<ServedApi> ServeWebAppAsync()
    {
        var folder = packages.Folder.PathOf(Path.Join("apps", "Web"));
        return ServedApi.WhenServingAsync(PackageFeed.StartIn(
            folder, "dotnet", "bin/Debug/net10.0/Web.dll", "--urls", "http://127.0.0.1:0", "--Relate:Open", "true"));
    }

    private string WriteWebApp(string program, string schema)
    {
        const string Announced = """
            await app.StartAsync();
            Console.WriteLine($"Serving {app.Urls.Single()}/api");
            await app.WaitForShutdownAsync();
            """;
        packages.Write("apps/Web/relate.json", schema);
        packages.Write("apps/Web/Program.cs", program.Replace("await app.RunAsync();", Announced));
        return packages.Write("apps/Web/Web.csproj", $"""
            <Project Sdk="Microsoft.NET.Sdk.Web">
              <PropertyGroup>{CommonProperties}</PropertyGroup>
              <ItemGroup>
                <PackageReference Include="RelateFunctions.Http" Version="{PackageFeed.Version}" />
                <PackageReference Include="RelateFunctions.Embedded" Version="{PackageFeed.Version}" />
              </ItemGroup>
            </Project>
            """);
    }

    private string WriteFunctionApp(string program, string schema)
    {
        // As in the checkout's Directory.Build.targets: only a real host loads the host's side of each trigger.
        packages.Write(
            "apps/Functions/Directory.Build.targets",
            "<Project><PropertyGroup><_FunctionsBuildEnabled>false</_FunctionsBuildEnabled></PropertyGroup></Project>");
        packages.Write("apps/Functions/host.json", """{"version": "2.0"}""");
        packages.Write("apps/Functions/relate.json", schema);
        packages.Write("apps/Functions/Program.cs", program);
        return packages.Write("apps/Functions/Functions.csproj", $"""
            <Project Sdk="Microsoft.NET.Sdk">
              <PropertyGroup>
                {CommonProperties}
                <OutputType>Exe</OutputType>
                <AzureFunctionsVersion>v4</AzureFunctionsVersion>
              </PropertyGroup>
              <ItemGroup>
                <FrameworkReference Include="Microsoft.AspNetCore.App" />
                <PackageReference Include="Microsoft.Azure.Functions.Worker.Sdk" Version="{WorkerSdkVersion}" />
                <PackageReference Include="RelateFunctions" Version="{PackageFeed.Version}" />
                <None Update="host.json;relate.json" CopyToOutputDirectory="PreserveNewest" />
              </ItemGroup>
            </Project>
            """);
    }
}
