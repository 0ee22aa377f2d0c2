using System.Collections.Concurrent;
using System.Diagnostics;
using System.Security.Cryptography;
using System.Text.RegularExpressions;

namespace Relate.Testing;

/// <summary>The storage emulator of this test process: in memory, on free loopback ports, started on first use.</summary>
internal sealed partial class Azurite
{
    public const string AccountName = "devstoreaccount1";

    /// <summary>The key that every Azurite has, from its documentation.</summary>
    public const string AccountKey = "Eby8vdM02xNOcqFlqUwJPLlmEtlCDXJ1OUzFT50uSRZ6IFsuFq2UVErCz4I6tq/K1SZFPTOtr/KBHBeksoGMGw==";

    private static readonly TimeSpan StartDeadline = TimeSpan.FromMinutes(3);
    private static readonly Lazy<Task<Azurite>> Shared = new(() => Task.Run(StartAsync));

    /// <summary>Azurite ends when its input closes, so this stays referenced for as long as the process lives.</summary>
    private readonly Process process;

    private readonly ConcurrentDictionary<string, string> addresses = new();
    private readonly ConcurrentQueue<string?> output = new();
    private readonly TaskCompletionSource listening = new(TaskCreationOptions.RunContinuationsAsynchronously);

    private Azurite()
    {
        process = NodePackages.StartNode(Path.Join("tests", "Relate.Testing", "Stores", "azurite.mjs"));
        process.OutputDataReceived += (_, line) => OnOutput(line.Data);
        process.ErrorDataReceived += (_, line) => output.Enqueue(line.Data);
        process.BeginOutputReadLine();
        process.BeginErrorReadLine();
        AppDomain.CurrentDomain.ProcessExit += (_, _) => process.Kill();
    }

    public Uri TableEndpoint => Endpoint("Table");

    public Uri BlobEndpoint => Endpoint("Blob");

    public string ConnectionString =>
        $"DefaultEndpointsProtocol=http;AccountName={AccountName};AccountKey={AccountKey};"
        + $"BlobEndpoint={BlobEndpoint};QueueEndpoint={Endpoint("Queue")};TableEndpoint={TableEndpoint}";

    public static Task<Azurite> GetAsync() => Shared.Value;

    /// <summary>A name that suits both a table and a container, and that no other test has.</summary>
    public static string NewName() => $"t{RandomNumberGenerator.GetHexString(16, lowercase: true)}";

    private static async Task<Azurite> StartAsync()
    {
        await NodePackages.InstallAsync();
        var azurite = new Azurite();
        await Task.WhenAny(azurite.listening.Task, azurite.process.WaitForExitAsync(), Task.Delay(StartDeadline));
        return azurite.listening.Task.IsCompleted
            ? azurite
            : throw new InvalidOperationException($"Azurite did not start:\n{string.Join('\n', azurite.output)}");
    }

    [GeneratedRegex(@"Azurite (?<service>\w+) service is successfully listening at (?<address>\S+)")]
    private static partial Regex Listening();

    private Uri Endpoint(string service) => new($"{addresses[service]}/{AccountName}");

    private void OnOutput(string? line)
    {
        output.Enqueue(line);
        if (Listening().Match(line ?? "") is { Success: true } match)
        {
            addresses[match.Groups["service"].Value] = match.Groups["address"].Value;
            if (addresses.Count == 3)
            {
                listening.TrySetResult();
            }
        }
    }
}
