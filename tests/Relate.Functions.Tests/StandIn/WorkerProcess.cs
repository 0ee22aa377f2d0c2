using System.Diagnostics;

namespace Relate.Functions.Tests.StandIn;

/// <summary>A worker, started with the arguments and environment that the real host gives it.</summary>
internal sealed class WorkerProcess : IAsyncDisposable
{
    private const string RuntimeConfig = ".runtimeconfig.json";

    // A developer's own settings must not point a test at a real store.
    private static readonly string[] AppSettingPrefixes = ["Relate", "Azure", "APPLICATIONINSIGHTS", "OTEL_"];

    private readonly Process process;

    public WorkerProcess(FunctionsHostOptions options, Uri rpcAddress, WorkerLog log)
    {
        process = new Process { StartInfo = StartInfo(options, rpcAddress) };
        process.OutputDataReceived += (_, line) => log.Add(line.Data);
        process.ErrorDataReceived += (_, line) => log.Add(line.Data);
        process.Start();
        process.BeginOutputReadLine();
        process.BeginErrorReadLine();
        Exited = process.WaitForExitAsync();
    }

    /// <summary>Completes once the process has ended and the last of its output is in the log.</summary>
    public Task Exited { get; }

    public async ValueTask DisposeAsync()
    {
        process.Kill();
        await Exited;
        process.Dispose();
    }

    private static ProcessStartInfo StartInfo(FunctionsHostOptions options, Uri rpcAddress)
    {
        var directory = options.WorkerDirectory;
        var assembly = Directory.GetFiles(directory, "*" + RuntimeConfig).Single()[..^RuntimeConfig.Length] + ".dll";
        string[] arguments =
        [
            assembly,
            "--functions-uri", rpcAddress.ToString(),
            "--functions-worker-id", Guid.NewGuid().ToString(),
            "--functions-request-id", Guid.NewGuid().ToString(),
            "--functions-grpc-max-message-length", $"{int.MaxValue}",
        ];
        var start = new ProcessStartInfo("dotnet", arguments)
        {
            WorkingDirectory = directory,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };

        foreach (var name in start.Environment.Keys.Where(IsAppSetting).ToList())
        {
            start.Environment.Remove(name);
        }

        start.Environment["FUNCTIONS_APPLICATION_DIRECTORY"] = directory;
        start.Environment["FUNCTIONS_WORKER_DIRECTORY"] = directory;
        start.Environment[CallerAddress.AzureSetting] = options.FrontEnd is null ? null : "func-relate";
        foreach (var (name, value) in options.Settings)
        {
            start.Environment[name] = value;
        }

        return start;
    }

    private static bool IsAppSetting(string name) =>
        name is "DOTNET_ENVIRONMENT" or "ASPNETCORE_ENVIRONMENT"
        || AppSettingPrefixes.Any(prefix => name.StartsWith(prefix, StringComparison.OrdinalIgnoreCase));
}
