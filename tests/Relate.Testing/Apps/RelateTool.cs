using System.Diagnostics;

namespace Relate.Testing;

internal sealed record ToolResult(int ExitCode, string Output, string Error);

/// <summary>Runs the built <c>relate</c> command as a process. The test project must reference Relate.Cli.</summary>
internal static class RelateTool
{
    public static async Task<ToolResult> RunAsync(params string[] arguments)
    {
        using var process = Start(arguments);
        var (output, error) = (process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
        await process.WaitForExitAsync();
        return new ToolResult(process.ExitCode, await output, await error);
    }

    /// <summary>Runs <c>relate serve</c> on a free port until the result is disposed, which kills it.</summary>
    public static async Task<ServedApi> ServeAsync(params string[] arguments)
    {
        var process = Start(["serve", "--urls", "http://127.0.0.1:0", .. arguments]);
        var error = process.StandardError.ReadToEndAsync();
        while (await process.StandardOutput.ReadLineAsync() is { } line)
        {
            if (line.StartsWith("Serving ", StringComparison.Ordinal))
            {
                _ = process.StandardOutput.ReadToEndAsync();
                return new ServedApi(
                    new Uri(line.Split(' ').First(word => word.StartsWith("http://", StringComparison.Ordinal))), process);
            }
        }

        throw new InvalidOperationException($"relate serve ended: {await error}");
    }

    private static Process Start(string[] arguments) =>
        Process.Start(new ProcessStartInfo("dotnet", [Path.Combine(AppContext.BaseDirectory, "Relate.Cli.dll"), .. arguments])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        })!;
}

internal sealed class ServedApi(Uri root, Process process) : ApiClient(root), IAsyncDisposable
{
    public async ValueTask DisposeAsync()
    {
        process.Kill();
        await process.WaitForExitAsync();
        process.Dispose();
    }
}
