using System.Diagnostics;

namespace Relate.Functions.Tests.Infra;

/// <summary>The Bicep compiler, which the project file downloads. None of the commands used here reaches Azure.</summary>
internal static class Bicep
{
    public static string InfraFolder { get; } = Path.Join(Repository.Root, "infra");

    /// <summary>Runs a command that must succeed, and gives its diagnostics.</summary>
    public static async Task<string> RunAsync(params string[] arguments)
    {
        var package = (string)AppContext.GetData("BicepPackage")!;
        var compiler = Path.Join(package, "tools", OperatingSystem.IsWindows() ? "bicep.exe" : "bicep");
        using var process = Process.Start(new ProcessStartInfo(compiler, arguments) { RedirectStandardError = true })!;
        var diagnostics = await process.StandardError.ReadToEndAsync();
        await process.WaitForExitAsync();
        return process.ExitCode == 0
            ? diagnostics
            : throw new InvalidOperationException($"bicep {arguments[0]} failed:\n{diagnostics}");
    }
}
