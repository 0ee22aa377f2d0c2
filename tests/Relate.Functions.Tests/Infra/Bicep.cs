namespace Relate.Functions.Tests.Infra;

/// <summary>The Bicep compiler, which the project file downloads. None of the commands used here reaches Azure.</summary>
internal static class Bicep
{
    public static string InfraFolder { get; } = Path.Join(Repository.Root, "infra");

    /// <summary>Runs a command that must succeed, and gives what it printed.</summary>
    /// <param name="variables">The azd environment. Its name and location may be left out.</param>
    /// <param name="arguments">The command.</param>
    public static Task<string> RunAsync(Dictionary<string, string> variables, params string[] arguments)
    {
        var package = (string)AppContext.GetData("BicepPackage")!;
        var compiler = Path.Join(package, "tools", OperatingSystem.IsWindows() ? "bicep.exe" : "bicep");
        var command = new Command(compiler, arguments) { Variables = new(variables) };
        command.Variables.TryAdd("AZURE_ENV_NAME", "demo");
        command.Variables.TryAdd("AZURE_LOCATION", "eastus");
        return command.RunAsync();
    }
}
