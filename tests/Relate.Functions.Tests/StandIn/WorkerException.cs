namespace Relate.Functions.Tests.StandIn;

/// <summary>The worker stopped, went silent or reported a failure. The message ends with its log.</summary>
internal sealed class WorkerException(string problem, WorkerLog log)
    : Exception($"{problem}{Environment.NewLine}The worker's log:{Environment.NewLine}{log}");
