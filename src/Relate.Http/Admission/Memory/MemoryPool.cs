using System.Threading.RateLimiting;

namespace Relate.Http;

/// <summary>Memory that is lent in blocks of 64 KiB, first come first served.</summary>
internal sealed class MemoryPool : IDisposable
{
    private const int PermitBytes = 64 * 1024;

    private readonly int weight;

    /// <summary>
    /// A request borrows at most half of the pool, even if it uses more, so that it cannot shut out all the others.
    /// </summary>
    private readonly int largestLoan;

    /// <param name="bytes">The size of the pool.</param>
    /// <param name="weight">The bytes of memory that each byte of data takes.</param>
    public MemoryPool(long bytes, int weight)
    {
        this.weight = weight;
        largestLoan = (int)(bytes / PermitBytes / 2);
        Limiter = new(new ConcurrencyLimiterOptions { PermitLimit = 2 * largestLoan, QueueLimit = int.MaxValue });
    }

    public ConcurrencyLimiter Limiter { get; }

    public bool IsAwaited => Limiter.GetStatistics()?.CurrentQueuedCount > 0;

    /// <param name="bytes">The size of the data.</param>
    /// <param name="mayTakeAll">True if the size is known in advance, as a body's is. It may then take the whole pool.</param>
    public int PermitsFor(long bytes, bool mayTakeAll = false) =>
        (int)Math.Min(mayTakeAll ? 2 * largestLoan : largestLoan, Math.Ceiling((double)bytes * weight / PermitBytes));

    public void Dispose() => Limiter.Dispose();
}
