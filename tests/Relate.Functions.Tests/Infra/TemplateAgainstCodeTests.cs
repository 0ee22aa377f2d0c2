using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Microsoft.Extensions.Configuration;

namespace Relate.Functions.Tests.Infra;

/// <summary>A name that differs between the template and the app would otherwise show only on Azure.</summary>
public sealed partial class TemplateAgainstCodeTests(ClosedApp app) : IClassFixture<ClosedApp>
{
    private const string AddressSetting = "(accountName|fullyQualifiedNamespace)";

    [Fact]
    public async Task The_app_is_given_the_account_and_the_identity_to_reach_it_with()
    {
        var deployment = await Deployments.Default;

        Assert.EndsWith(".primaryEndpoints.table]", SettingsOf(deployment).Store);
        Assert.Matches(@"userAssignedIdentities.*\.clientId\]$", deployment.Settings["AZURE_CLIENT_ID"]);
    }

    [Fact]
    public async Task The_table_and_the_container_that_the_app_uses_are_provisioned()
    {
        var deployment = await Deployments.Default;
        var storage = new AzureStorageOptions();
        SettingsOf(deployment).ApplyTo(storage);

        Assert.Equal([storage.TableName], deployment.Names("Microsoft.Storage/storageAccounts/tableServices/tables"));
        Assert.Contains(storage.ContainerName, deployment.Names("Microsoft.Storage/storageAccounts/blobServices/containers"));
    }

    [Fact]
    public async Task The_host_and_every_trigger_have_their_connection_and_queue()
    {
        var deployment = await Deployments.Default;
        var triggers = app.Host.Functions.Select(function => function.Trigger).ToList();

        Assert.All(Named(triggers, "connection").Append("AzureWebJobsStorage"), connection =>
        {
            Assert.Equal("managedidentity", deployment.Settings[$"{connection}__credential"]);
            Assert.Equal(deployment.Settings["AZURE_CLIENT_ID"], deployment.Settings[$"{connection}__clientId"]);
            Assert.Contains(deployment.Settings.Keys, name => Regex.IsMatch(name, $"^{connection}__{AddressSetting}$"));
        });
        Assert.Empty(Named(triggers, "queueName").Except(deployment.Names("Microsoft.ServiceBus/namespaces/queues")));
    }

    [Fact]
    public async Task The_deployed_app_is_never_open()
    {
        var deployment = await Deployments.WithEveryOption;

        Assert.All(deployment.Settings.Keys, name => Assert.DoesNotMatch("(?i)^Relate__Open$|_ENVIRONMENT$", name));
    }

    [Fact]
    public async Task The_runtime_is_the_one_that_the_app_was_built_for()
    {
        var runtime = (await Deployments.Default).Site["properties"]!["functionAppConfig"]!["runtime"]!;
        var built = await File.ReadAllTextAsync(Path.Join(app.Options().WorkerDirectory, "Relate.App.runtimeconfig.json"));

        Assert.Equal("dotnet-isolated", $"{runtime["name"]}");
        Assert.Equal($"{JsonNode.Parse(built)!["runtimeOptions"]!["tfm"]}", $"net{runtime["version"]}");
    }

    [Fact]
    public async Task Azd_finds_the_site_and_each_output_that_its_hooks_print()
    {
        var deployment = await Deployments.Default;
        var project = await File.ReadAllTextAsync(Path.Join(Repository.Root, "azure.yaml"));
        var printed = HookVariable().Matches(project).Select(match => match.Groups["name"].Value).ToHashSet();

        Assert.Contains($"  {deployment.Site["tags"]!["azd-service-name"]}:\n    project: {FunctionApp.Deployed}\n", project);
        Assert.NotEmpty(printed);
        Assert.Subset(deployment.Outputs.Select(output => output.Key).ToHashSet(), printed);
    }

    private static FunctionAppSettings SettingsOf(Deployment deployment) => new ConfigurationBuilder()
        .AddInMemoryCollection(
            deployment.Settings.ToDictionary(pair => pair.Key.Replace("__", ":"), string? (pair) => pair.Value))
        .Build()
        .GetSection(FunctionAppSettings.Section)
        .Get<FunctionAppSettings>()!;

    private static IEnumerable<string> Named(IEnumerable<JsonNode> triggers, string property) =>
        triggers.Select(trigger => (string?)trigger[property]).OfType<string>();

    [GeneratedRegex(@"\$(env:)?(?<name>[A-Z_]{2,})")]
    private static partial Regex HookVariable();
}
