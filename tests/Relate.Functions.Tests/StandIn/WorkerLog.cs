using System.Collections.Concurrent;
using Microsoft.Extensions.Logging;
using Relate.Functions.Tests.StandIn.Rpc;

namespace Relate.Functions.Tests.StandIn;

/// <summary>All that a worker has said, on its console and through the host, in the order it arrived.</summary>
internal sealed class WorkerLog
{
    private readonly ConcurrentQueue<string> lines = new();

    public void Add(string? line)
    {
        if (line is not null)
        {
            lines.Enqueue(line);
        }
    }

    public void Add(Log entry) =>
        Add($"{(LogLevel)entry.Level} {entry.Category}: {entry.Message} {entry.Fault?.Message}".TrimEnd());

    public override string ToString() => string.Join(Environment.NewLine, lines);
}
