using System.Net;

namespace Relate.Functions.Tests.StandIn;

/// <summary>What a <see cref="FunctionsHost"/> runs, and what the platform would have been told about it.</summary>
/// <param name="WorkerDirectory">The build or publish output of a function app.</param>
internal sealed record FunctionsHostOptions(string WorkerDirectory)
{
    /// <summary>Such as bin/Debug/net10.0, whichever project is running.</summary>
    private static readonly string OutputFolder =
        Path.GetRelativePath(Path.Join(AppContext.BaseDirectory, "..", "..", ".."), AppContext.BaseDirectory);

    /// <summary>App settings, which reach the worker as environment variables. A null value removes one.</summary>
    public Dictionary<string, string?> Settings { get; init; } = [];

    /// <summary>The site's CORS list. The host answers preflights from it, and the worker never sees them.</summary>
    public IReadOnlyList<string> CorsOrigins { get; init; } = [];

    /// <summary>The address that callers appear to come from, in place of loopback.</summary>
    public IPAddress? ClientAddress { get; init; }

    /// <summary>Puts the host on Azure. Without it, callers connect to the host itself, as under Core Tools.</summary>
    public AzureFrontEnd? FrontEnd { get; init; }

    /// <summary>Runs what was built from a folder of the repository that this project lists as a <c>FunctionApp</c>.</summary>
    public static FunctionsHostOptions For(string project) => new(Path.Join(Repository.Root, project, OutputFolder));
}
