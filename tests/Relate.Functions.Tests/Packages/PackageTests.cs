using System.IO.Compression;
using System.Text.RegularExpressions;
using Relate.Functions.Tests.StandIn;

namespace Relate.Functions.Tests.Packages;

public sealed partial class PackageTests(PackageFeed packages) : IClassFixture<PackageFeed>
{
    private const string Schema = """{"objects": {"note": {"attributes": {"text": "text"}}}}""";

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Fact]
    public void Each_package_has_its_licence_readme_and_symbols()
    {
        var files = Directory.GetFiles(packages.Feed, "*.nupkg");

        Assert.Equal(SourceProjects.Packed.Count, files.Length);
        Assert.All(files, file =>
        {
            using var package = ZipFile.OpenRead(file);
            using var symbols = ZipFile.OpenRead(Path.ChangeExtension(file, "snupkg"));
            using var manifest = new StreamReader(
                package.Entries.Single(entry => Path.GetExtension(entry.Name) == ".nuspec").Open());
            var text = manifest.ReadToEnd();
            Assert.Contains("""<license type="expression">MIT</license>""", text);
            Assert.DoesNotContain("Package Description", text);
            Assert.NotNull(package.GetEntry("PACKAGE.md"));
            Assert.Contains(symbols.Entries, entry => Path.GetExtension(entry.Name) == ".pdb");
        });
    }

    [Fact]
    public async Task The_installed_tool_starts_a_project_and_serves_it()
    {
        await packages.RunAsync(
            "dotnet", "tool", "install", "RelateFunctions.Cli", "--version", PackageFeed.Version, "--source", packages.Feed,
            "--tool-path", "tools");
        var relate = packages.Folder.PathOf(Path.Join("tools", "relate"));
        await packages.RunAsync(relate, "init");
        var key = await packages.RunAsync(relate, "keys", "create", "--role", "admin");

        await using var served = await ServedApi.WhenServingAsync(
            packages.Start(relate, "serve", "--urls", "http://127.0.0.1:0"));

        var admin = served.With("Authorization", $"Bearer {key.Trim()}");
        var id = await admin.CreateAsync("/tasks", """{"title": "Install"}""");
        Assert.Equal([id], (await admin.MustAsync("GET /tasks")).Pick("id"));
        Assert.Equal(401, (await served.SendAsync("GET /tasks")).Status);
        Assert.Equal(200, (await served.SendAsync("GET /docs/scalar.js")).Status);
    }

    [Fact]
    public async Task The_programs_in_the_readme_run_on_the_packages_alone()
    {
        var programs = CSharpBlock().Matches(await File.ReadAllTextAsync(Path.Join(Repository.Root, "src", "PACKAGE.md"), Token));
        var projects = new NewProjects(packages);
        await projects.BuildAsync(functionApp: programs[0].Groups[1].Value, webApp: programs[1].Groups[1].Value, Schema);

        await using var store = await TestStore.CreateAsync(StoreKind.Tables);
        await using var web = await projects.ServeWebAppAsync();
        await using var functions = await FunctionsHost.StartAsync(new FunctionsHostOptions(projects.FunctionAppOutput)
        {
            Settings =
            {
                ["AZURE_FUNCTIONS_ENVIRONMENT"] = "Development",
                ["Relate__Open"] = "true",
                ["Relate__Store"] = store.ConnectionString,
                ["Relate__Table"] = store.TableName,
                ["Relate__Container"] = store.ContainerName,
            },
        });

        foreach (var api in new[] { web, functions.Api })
        {
            var id = await api.CreateAsync("/notes", """{"text": "packed"}""");
            Assert.Equal("packed", (await api.MustAsync($"GET /notes/{id}"))["text"]);
            Assert.NotNull((await api.MustAsync("GET /openapi.json"))["paths./notes.post"]);
        }
    }

    [GeneratedRegex("```csharp(.*?)```", RegexOptions.Singleline)]
    private static partial Regex CSharpBlock();
}
