using System.Threading.RateLimiting;

namespace Relate.Http;

/// <summary>What one request holds of one pool. It grows as the request reads. Use it under the budget's gate.</summary>
internal sealed class MemoryLoan(MemoryPool pool)
{
    private readonly List<RateLimitLease> leases = [];
    private int permits;

    public MemoryPool Pool => pool;

    public bool Covers(long bytes) => permits >= pool.PermitsFor(bytes);

    /// <summary>Grows to suit this much data, if that needs no wait.</summary>
    public bool TryCover(long bytes)
    {
        var missing = pool.PermitsFor(bytes) - permits;
        if (missing > 0 && pool.Limiter.AttemptAcquire(missing) is { IsAcquired: true } lease)
        {
            Add(lease, missing);
        }

        return Covers(bytes);
    }

    public void Add(RateLimitLease lease, int count)
    {
        leases.Add(lease);
        permits += count;
    }

    public void Repay()
    {
        leases.ForEach(lease => lease.Dispose());
        leases.Clear();
        permits = 0;
    }
}
