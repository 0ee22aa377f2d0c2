using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace Relate.Functions.Tests.Infra;

/// <summary>
/// What `azd provision` would ask Azure for: the template, compiled and expanded with main.parameters.json. A value that
/// only Azure knows, such as an endpoint, stays an ARM expression.
/// </summary>
internal sealed partial class Deployment(JsonNode snapshot)
{
    private const string RoleAssignments = "Microsoft.Authorization/roleAssignments";

    public JsonObject Outputs => snapshot["outputs"]!.AsObject();

    public JsonNode Site => Single("Microsoft.Web/sites");

    public Dictionary<string, string> Settings =>
        Single("Microsoft.Web/sites/config")["properties"]!.AsObject().ToDictionary(pair => pair.Key, pair => $"{pair.Value}");

    /// <param name="variables">The azd environment, beyond its name and location.</param>
    public static async Task<Deployment> PredictAsync(Dictionary<string, string> variables)
    {
        using var folder = new TempFolder();
        var parameters = folder.PathOf("azd.bicepparam");
        var template = Path.GetRelativePath(folder.Path, Path.Join(Bicep.InfraFolder, "main.bicep")).Replace('\\', '/');
        var environment = new Dictionary<string, string>(variables)
        {
            ["AZURE_ENV_NAME"] = "demo",
            ["AZURE_LOCATION"] = "eastus",
        };
        await File.WriteAllLinesAsync(parameters, [$"using '{template}'", .. Parameters(environment)]);

        var id = Guid.NewGuid().ToString();
        await Bicep.RunAsync("snapshot", parameters, "--tenant-id", id, "--subscription-id", id, "--location", "eastus");
        return new Deployment(JsonNode.Parse(await File.ReadAllTextAsync(folder.PathOf("azd.snapshot.json")))!);
    }

    public IEnumerable<JsonNode> All(string type) =>
        snapshot["predictedResources"]!.AsArray().OfType<JsonNode>().Where(resource => $"{resource["type"]}" == type);

    public JsonNode Single(string type) => All(type).Single();

    /// <summary>The names of the resources of a type, without their parents'.</summary>
    public IEnumerable<string> Names(string type) => All(type).Select(resource => $"{resource["name"]}".Split('/')[^1]);

    /// <summary>The roles of the principals whose id has this text, each as its name and the kind of resource it is on.</summary>
    public IEnumerable<string> RolesOf(string principal) =>
        from assignment in All(RoleAssignments)
        where $"{assignment["properties"]!["principalId"]}".Contains(principal, StringComparison.Ordinal)
        let role = BuiltInRoles.NameOf($"{assignment["properties"]!["roleDefinitionId"]}".Split('/')[^1])
        let grant = $"{role} on {Scope().Match($"{assignment["id"]}").Groups["kind"]}"
        orderby grant
        select grant;

    /// <summary>
    /// Fills in each variable as azd does, which also turns digits into a number and true or false into a bool.
    /// </summary>
    private static IEnumerable<string> Parameters(Dictionary<string, string> environment)
    {
        var file = JsonNode.Parse(File.ReadAllText(Path.Join(Bicep.InfraFolder, "main.parameters.json")))!;
        foreach (var (name, parameter) in file["parameters"]!.AsObject())
        {
            var variable = Variable().Match($"{parameter!["value"]}").Groups;
            var value = environment.GetValueOrDefault(variable["name"].Value, variable["default"].Value);
            var isText = !int.TryParse(value, out _) && !bool.TryParse(value, out _);
            yield return isText ? $"param {name} = '{value}'" : $"param {name} = {value}";
        }
    }

    [GeneratedRegex(@"^\$\{(?<name>\w+)(=(?<default>.*))?\}$")]
    private static partial Regex Variable();

    // An assignment's id is its scope's id and a suffix, either joined or as the arguments of a function.
    [GeneratedRegex(@"/(?<kind>\w+)/[\w-]+(/providers/|', ')" + RoleAssignments)]
    private static partial Regex Scope();
}
