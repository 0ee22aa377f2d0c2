using System.Diagnostics;

namespace Relate.Functions.Tests.Compatibility;

internal static class Processes
{
    /// <summary>Waits for a process whose output is piped, and disposes of it.</summary>
    public static async Task<ToolResult> ResultAsync(Process started)
    {
        using var process = started;
        var texts = await Task.WhenAll(process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
        await process.WaitForExitAsync();
        return new ToolResult(process.ExitCode, texts[0], texts[1]);
    }

    /// <summary>The standard output of a process that must succeed.</summary>
    public static async Task<string> OutputAsync(Process started)
    {
        var result = await ResultAsync(started);
        Assert.True(result.ExitCode == 0, result.Output + result.Error);
        return result.Output;
    }
}
