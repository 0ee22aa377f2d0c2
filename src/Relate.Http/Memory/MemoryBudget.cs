using Microsoft.Extensions.Options;
using Relate.Engine;

namespace Relate.Http;

/// <summary>
/// The memory for large requests, in two pools. A request may wait for rows while it holds an input, and never the other
/// way round, so no two can wait for each other.
/// </summary>
internal sealed class MemoryBudget(RelateEngine engine, IOptions<HttpApiOptions> options) : IDisposable
{
    /// <summary>Dense JSON takes six times its size once parsed.</summary>
    public MemoryPool Inputs { get; } = new(engine.Limits.MaxWorkingBytes / 4, weight: 8);

    /// <summary>A row is copied once, into the reply or the log.</summary>
    public MemoryPool Rows { get; } = new(engine.Limits.MaxWorkingBytes / 4 * 3, weight: 2);

    /// <summary>How long a request waits. It leaves one that is let in at the last moment the time to finish.</summary>
    public TimeSpan Patience { get; } = options.Value.RequestTimeout / 2;

    public TimeProvider Time => engine.Time;

    /// <summary>Guards the state of every share. Only large requests take it.</summary>
    public Lock Gate { get; } = new();

    public void Dispose()
    {
        Inputs.Dispose();
        Rows.Dispose();
    }
}
