using System.Threading.RateLimiting;

namespace Relate.Http;

/// <summary>The memory that one request has borrowed from one pool. Use it only under <see cref="MemoryBudget.Gate"/>.</summary>
internal sealed class MemoryLoan(MemoryPool pool)
{
    private readonly List<RateLimitLease> leases = [];
    private int permits;

    public MemoryPool Pool => pool;

    public bool Covers(long bytes) => permits >= pool.PermitsFor(bytes);

    /// <summary>Borrows enough for this much data, if the pool has it free. It never waits.</summary>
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
