namespace Relate.Functions.Tests.Infra;

public sealed class TemplateTests
{
    [Fact]
    public async Task The_template_builds_and_lints_without_warnings()
    {
        using var folder = new TempFolder();
        var template = Path.Join(Bicep.InfraFolder, "main.bicep");

        // A build runs the linter too, on every module.
        Assert.Empty(await Bicep.RunAsync([], "build", template, "--no-restore", "--outdir", folder.Path));
    }

    [Fact]
    public async Task By_default_nothing_is_billed_while_idle()
    {
        var deployment = await Deployments.Default;

        Assert.Equal("FC1", $"{deployment.Single("Microsoft.Web/serverfarms")["sku"]!["name"]}");
        Assert.Equal("Basic", $"{deployment.Single("Microsoft.ServiceBus/namespaces")["sku"]!["name"]}");
        Assert.Empty(deployment.Scale["alwaysReady"]!.AsArray());
    }

    [Theory]
    [InlineData("Microsoft.Storage/storageAccounts", "allowSharedKeyAccess", false)]
    [InlineData("Microsoft.Storage/storageAccounts", "allowBlobPublicAccess", false)]
    [InlineData("Microsoft.ServiceBus/namespaces", "disableLocalAuth", true)]
    [InlineData("Microsoft.Insights/components", "DisableLocalAuth", true)]
    [InlineData("Microsoft.Web/sites", "httpsOnly", true)]
    public async Task Each_service_is_locked_down(string type, string property, bool expected)
    {
        var deployment = await Deployments.Default;

        Assert.Equal(expected, (bool?)deployment.Single(type)["properties"]![property]);
    }

    [Fact]
    public async Task No_setting_or_output_holds_a_secret()
    {
        var deployment = await Deployments.WithEveryOption;

        Assert.All(
            deployment.Settings.Values.Concat(deployment.Outputs.Select(output => $"{output.Value}")),
            value => Assert.DoesNotMatch(@"(?i)\blist\w*\(|AccountKey|SharedAccess", value));
    }

    [Fact]
    public async Task The_app_has_the_roles_it_needs_and_no_more()
    {
        var deployment = await Deployments.Default;

        Assert.Equal(
            [
                "Monitoring Metrics Publisher on components",
                "Service Bus Data Owner on queues",
                "Storage Blob Data Owner on storageAccounts",
                "Storage Table Data Contributor on storageAccounts",
            ],
            deployment.RolesOf("userAssignedIdentities"));
        Assert.Equal(4, deployment.All("Microsoft.Authorization/roleAssignments").Count());
    }

    [Fact]
    public async Task The_deployer_reaches_the_data_but_not_the_package_or_the_keys_of_the_host()
    {
        var deployment = await Deployments.WithEveryOption;

        Assert.Equal(
            ["Storage Blob Data Contributor on containers", "Storage Table Data Contributor on tables"],
            deployment.RolesOf(Deployments.Deployer));
    }

    [Fact]
    public async Task Nothing_is_set_that_Flex_Consumption_refuses()
    {
        var deployment = await Deployments.WithEveryOption;
        var siteConfig = deployment.Site["properties"]!["siteConfig"]!.AsObject();

        Assert.All(
            deployment.Settings.Keys, name => Assert.DoesNotMatch("^(FUNCTIONS_(?!REQUEST_BODY_SIZE_LIMIT$)|WEBSITE_)", name));
        Assert.Equal(["minTlsVersion", "cors"], siteConfig.Select(property => property.Key));
    }

    [Fact]
    public async Task Origins_reach_both_the_host_and_the_app()
    {
        var deployment = await Deployments.WithEveryOption;
        var onHost = deployment.Site["properties"]!["siteConfig"]!["cors"]!["allowedOrigins"]!.AsArray().GetValues<string>();

        Assert.Equal(["https://a.example", "https://b.example"], onHost);
        Assert.Equal("https://a.example", deployment.Settings["Relate__Cors__Origins__0"]);
        Assert.Equal("https://b.example", deployment.Settings["Relate__Cors__Origins__1"]);
    }

    [Fact]
    public async Task Entra_is_configured_only_when_given_a_client_id()
    {
        var on = (await Deployments.WithEveryOption).Settings;
        var off = (await Deployments.Default).Settings;

        Assert.Equal(Deployments.EntraClient, on["Relate__Entra__ClientId"]);
        Assert.True(Guid.TryParse(on["Relate__Entra__TenantId"], out _));
        Assert.All(off.Keys, name => Assert.DoesNotContain("Entra", name));
    }

    [Fact]
    public async Task Scale_follows_the_environment()
    {
        var scale = (await Deployments.WithEveryOption).Scale;

        Assert.Equal("""[{"name":"http","instanceCount":2}]""", scale["alwaysReady"]!.ToJsonString());
        Assert.Equal(50, (int)scale["maximumInstanceCount"]!);
    }
}
