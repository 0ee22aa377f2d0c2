using System.Text.Json.Nodes;

namespace Relate.Functions.Tests.Infra;

public sealed class FirstDeploymentTests
{
    private const string WaitForRoles = "infra/hooks/wait-for-roles.sh";

    [Fact]
    public async Task A_password_reaches_the_template_as_it_was_typed()
    {
        const string Password = """a"b\n\c'd${e}$(f) ü""";

        var parameters = await BuildParametersAsync(new() { ["RELATE_SMTP_PASSWORD"] = Password });

        Assert.Equal(Password, $"{parameters["smtpPassword"]!["value"]}");
    }

    [Fact]
    public async Task A_region_without_Flex_Consumption_is_refused_with_those_that_have_it()
    {
        var refusal = await Assert.ThrowsAsync<InvalidOperationException>(
            () => BuildParametersAsync(new() { ["AZURE_LOCATION"] = "antarctica" }));

        Assert.Contains("'westeurope'", refusal.Message);
    }

    [Theory]
    [InlineData("", true)]
    [InlineData("one-that-was-deleted", true)]
    [InlineData("new", false)]
    public async Task Provisioning_waits_once_for_the_roles_of_each_new_identity(string waitedFor, bool waits)
    {
        var hook = new Command("sh", WaitForRoles)
        {
            Variables = { ["RELATE_IDENTITY_ID"] = "new", ["RELATE_WAITED_FOR_IDENTITY"] = waitedFor },
            StandIns = { ["sleep"] = "echo \"> sleep $*\"", ["azd"] = "echo \"> azd $*\"" },
        };

        var calls = (await hook.RunAsync()).Split('\n').Where(line => line.StartsWith('>'));

        Assert.Equal(waits ? ["> sleep 120", "> azd env set RELATE_WAITED_FOR_IDENTITY new"] : [], calls);
    }

    [Fact]
    public async Task Azd_runs_that_wait_and_the_template_names_the_identity_for_it()
    {
        var project = await File.ReadAllTextAsync(Path.Join(Repository.Root, "azure.yaml"));

        Assert.Matches($@"postprovision:\n(    .*\n)*      run: {WaitForRoles}\n", project);
        Assert.Contains("RELATE_IDENTITY_ID", (await Deployments.Default).Outputs.Select(output => output.Key));
    }

    private static async Task<JsonNode> BuildParametersAsync(Dictionary<string, string> variables)
    {
        using var folder = new TempFolder();
        var built = folder.PathOf("parameters.json");
        await Bicep.RunAsync(variables, "build-params", Path.Join(Bicep.InfraFolder, "main.bicepparam"), "--outfile", built);
        return JsonNode.Parse(await File.ReadAllTextAsync(built))!["parameters"]!;
    }
}
