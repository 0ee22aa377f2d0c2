using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace Relate.Functions.Tests.Infra;

/// <summary>
/// What `azd provision` would ask Azure for: the template, compiled and expanded with main.bicepparam. A value that
/// only Azure knows, such as an endpoint, stays an ARM expression.
/// </summary>
internal sealed partial class Deployment(JsonNode snapshot)
{
    private const string RoleAssignments = "Microsoft.Authorization/roleAssignments";

    public JsonObject Outputs => snapshot["outputs"]!.AsObject();

    public JsonNode Site => Single("Microsoft.Web/sites");

    public JsonNode Scale => Site["properties"]!["functionAppConfig"]!["scaleAndConcurrency"]!;

    public int RequestsAtOnce => (int)Scale["triggers"]!["http"]!["perInstanceConcurrency"]!;

    public Dictionary<string, string> Settings =>
        Single("Microsoft.Web/sites/config")["properties"]!.AsObject().ToDictionary(pair => pair.Key, pair => $"{pair.Value}");

    /// <param name="variables">The azd environment, beyond its name and location.</param>
    public static async Task<Deployment> PredictAsync(Dictionary<string, string> variables)
    {
        using var folder = new TempFolder();
        foreach (var file in Directory.EnumerateFiles(Bicep.InfraFolder, "*", SearchOption.AllDirectories))
        {
            // Bicep writes its snapshot beside the parameters, so it works on a copy.
            var copy = folder.PathOf(Path.GetRelativePath(Bicep.InfraFolder, file));
            Directory.CreateDirectory(Path.GetDirectoryName(copy)!);
            File.Copy(file, copy);
        }

        var id = Guid.NewGuid().ToString();
        await Bicep.RunAsync(
            variables, "snapshot", folder.PathOf("main.bicepparam"),
            "--tenant-id", id, "--subscription-id", id, "--location", "eastus");
        return new Deployment(JsonNode.Parse(await File.ReadAllTextAsync(folder.PathOf("main.snapshot.json")))!);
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

    // An assignment's id is its scope's id and a suffix, either joined or as the arguments of a function.
    [GeneratedRegex(@"/(?<kind>\w+)/[\w-]+(/providers/|', ')" + RoleAssignments)]
    private static partial Regex Scope();
}
