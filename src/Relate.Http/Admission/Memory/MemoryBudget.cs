using Microsoft.Extensions.Options;
using Relate.Engine;

namespace Relate.Http;

/// <summary>
/// The memory that all requests together may use. Request bodies and stored rows have separate pools. A request borrows for its
/// body first and for rows second, so two requests cannot deadlock. Bodies and rows each have a second pool for small amounts, so
/// that a 20 KB create does not queue behind 4 MB batches.
/// </summary>
internal sealed class MemoryBudget : IDisposable
{
    /// <summary>A body is also held as a parsed document, as UTF-16 values, as a record, in the log and in the reply.</summary>
    private const int InputWeight = 8;

    /// <summary>A row is copied once, into the reply or the log.</summary>
    private const int RowWeight = 2;

    private readonly MemoryPool[] pools;

    public MemoryBudget(RelateEngine engine, IOptions<HttpApiOptions> options)
    {
        var eighth = engine.Limits.MaxWorkingBytes / 8;
        SmallInputs = new(eighth, InputWeight);
        Inputs = new(2 * eighth, InputWeight);
        SmallRows = new(eighth, RowWeight);
        Rows = new(4 * eighth, RowWeight);
        pools = [SmallInputs, Inputs, SmallRows, Rows];
        Patience = options.Value.RequestTimeout / 2;
        Time = engine.Time;
    }

    public MemoryPool SmallInputs { get; }

    public MemoryPool Inputs { get; }

    public MemoryPool SmallRows { get; }

    public MemoryPool Rows { get; }

    public bool IsAwaited => Array.Exists(pools, pool => pool.IsAwaited);

    /// <summary>
    /// How long a request may wait for memory. It is half of the request's time-out, which leaves half for the work.
    /// </summary>
    public TimeSpan Patience { get; }

    public TimeProvider Time { get; }

    /// <summary>Guards the state of every <see cref="RequestMemory"/>. A request that borrows nothing never takes it.</summary>
    public Lock Gate { get; } = new();

    public void Dispose() => Array.ForEach(pools, pool => pool.Dispose());
}
