using System.Diagnostics;

namespace Relate.Functions.Tests;

/// <summary>A program to run from the root of the repository.</summary>
internal sealed class Command(string program, params string[] arguments)
{
    public Dictionary<string, string> Variables { get; init; } = [];

    /// <summary>Shell scripts, by name, that the program finds in place of any installed tool of that name.</summary>
    public Dictionary<string, string> StandIns { get; init; } = [];

    /// <returns>Its standard output, then its standard error.</returns>
    /// <exception cref="InvalidOperationException">It failed. The message has all that it printed.</exception>
    public async Task<string> RunAsync()
    {
        using var tools = new TempFolder();
        WriteStandIns(tools);
        using var process = Process.Start(StartInfo(tools))!;
        var printed = string.Concat(
            await Task.WhenAll(process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync()));
        await process.WaitForExitAsync();
        return process.ExitCode == 0 ? printed : throw new InvalidOperationException($"{program} failed:\n{printed}");
    }

    private void WriteStandIns(TempFolder tools)
    {
        foreach (var (name, script) in StandIns)
        {
            if (OperatingSystem.IsWindows())
            {
                Assert.Skip($"The stand-in for {name} is a shell script.");
                return;
            }

            File.WriteAllText(tools.PathOf(name), $"#!/bin/sh\n{script}\n");
            File.SetUnixFileMode(tools.PathOf(name), UnixFileMode.UserRead | UnixFileMode.UserExecute);
        }
    }

    private ProcessStartInfo StartInfo(TempFolder tools)
    {
        var start = new ProcessStartInfo(program, arguments)
        {
            WorkingDirectory = Repository.Root,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };

        // A developer's own azd environment must not reach the template or the hooks.
        foreach (var name in start.Environment.Keys.Where(IsAzdVariable).ToList())
        {
            start.Environment.Remove(name);
        }

        start.Environment["PATH"] = tools.Path + Path.PathSeparator + start.Environment["PATH"];
        start.Environment["DOTNET_CLI_TELEMETRY_OPTOUT"] = "1";
        foreach (var (name, value) in Variables)
        {
            start.Environment[name] = value;
        }

        return start;

        static bool IsAzdVariable(string name) =>
            name.StartsWith("RELATE_", StringComparison.Ordinal) || name.StartsWith("AZURE_", StringComparison.Ordinal);
    }
}
