using System.Diagnostics;

namespace Relate.Testing;

internal sealed record ToolResult(int ExitCode, string Output, string Error);

/// <summary>Runs the built <c>relate</c> command as a process. The test project must reference Relate.Cli.</summary>
internal static class RelateTool
{
    private static readonly string Program = Path.Combine(AppContext.BaseDirectory, "Relate.Cli.dll");

    public static Process Start(Dictionary<string, string> environment, string[] arguments) =>
        ServedApi.StartDotnet(Program, environment, arguments);

    public static async Task<ToolResult> RunAsync(params string[] arguments)
    {
        using var process = Start([], arguments);
        var (output, error) = (process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
        await process.WaitForExitAsync();
        return new ToolResult(process.ExitCode, await output, await error);
    }

    /// <summary>Runs <c>relate serve</c> on a free port until the result is disposed, which kills it.</summary>
    public static Task<ServedApi> ServeAsync(params string[] arguments) => ServeAsync([], arguments);

    public static Task<ServedApi> ServeAsync(Dictionary<string, string> environment, string[] arguments) =>
        ServedApi.StartAsync(Program, environment, ["serve", "--urls", "http://127.0.0.1:0", .. arguments]);
}

/// <summary>A server in a process of its own.</summary>
internal sealed class ServedApi(Uri root, Process process) : ApiClient(root), IAsyncDisposable
{
    /// <summary>The most physical memory that it has held, in bytes.</summary>
    public long PeakMemory
    {
        get
        {
            process.Refresh();
            return process.PeakWorkingSet64;
        }
    }

    /// <summary>Starts a program, and waits for the line that says where it is serving.</summary>
    public static Task<ServedApi> StartAsync(string program, Dictionary<string, string> environment, string[] arguments) =>
        WhenServingAsync(StartDotnet(program, environment, arguments));

    public static async Task<ServedApi> WhenServingAsync(Process process)
    {
        var error = process.StandardError.ReadToEndAsync();
        while (await process.StandardOutput.ReadLineAsync() is { } line)
        {
            if (line.StartsWith("Serving ", StringComparison.Ordinal))
            {
                _ = process.StandardOutput.ReadToEndAsync();
                var url = line.Split(' ').First(word => word.StartsWith("http://", StringComparison.Ordinal));
                return new ServedApi(new Uri(url), process);
            }
        }

        throw new InvalidOperationException($"The server ended: {await error}");
    }

    public static Process StartDotnet(string program, Dictionary<string, string> environment, string[] arguments)
    {
        var start = new ProcessStartInfo("dotnet", [program, .. arguments])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        foreach (var (name, value) in environment)
        {
            start.Environment[name] = value;
        }

        return Process.Start(start)!;
    }

    public async ValueTask DisposeAsync()
    {
        process.Kill();
        await process.WaitForExitAsync();
        process.Dispose();
    }
}
