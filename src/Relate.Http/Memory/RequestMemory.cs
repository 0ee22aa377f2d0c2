using System.Threading.RateLimiting;
using Relate.Storage;

namespace Relate.Http;

/// <summary>What one request has borrowed from the budget, which it keeps until its reply has been sent.</summary>
internal sealed class RequestMemory(MemoryBudget budget, HttpContext http) : IMemoryShare, IDisposable
{
    /// <summary>A transaction that has to start again gets this much more, so that few do so twice.</summary>
    private const int Growth = 4;

    private static readonly TimeSpan CheckInterval = TimeSpan.FromSeconds(1);

    private List<RateLimitLease>? rows;
    private RateLimitLease? input;
    private ITimer? watch;
    private TimeSpan waited;
    private TimeSpan replying;
    private int permits;
    private bool hasEnded;

    public bool HasWritten { get; set; }

    public bool TryCover(long bytes)
    {
        lock (budget.Gate)
        {
            var missing = budget.Rows.PermitsFor(bytes) - permits;
            if (missing <= 0 || hasEnded)
            {
                return true;
            }

            var lease = budget.Rows.Limiter.AttemptAcquire(missing);
            if (lease.IsAcquired)
            {
                Keep(lease, missing);
            }

            return lease.IsAcquired;
        }
    }

    public async ValueTask CoverAsync(long bytes, CancellationToken cancellationToken)
    {
        Release();
        var wanted = budget.Rows.PermitsFor(bytes * Growth);
        var lease = await WaitAsync(budget.Rows, wanted, cancellationToken);
        lock (budget.Gate)
        {
            Keep(lease, wanted);
        }
    }

    public async ValueTask<IDisposable> AdmitInputAsync(long bytes, CancellationToken cancellationToken)
    {
        var lease = await WaitAsync(budget.Inputs, budget.Inputs.PermitsFor(bytes), cancellationToken);
        lock (budget.Gate)
        {
            Watch();
            return input = lease;
        }
    }

    public void Release()
    {
        if (watch is null)
        {
            return;
        }

        lock (budget.Gate)
        {
            rows?.ForEach(lease => lease.Dispose());
            (rows, permits) = (null, 0);
            if (input is null)
            {
                watch?.Dispose();
                (watch, replying) = (null, TimeSpan.Zero);
            }
        }
    }

    /// <summary>Gives back what the body took, before another is read in its place.</summary>
    public void ReleaseInput()
    {
        input?.Dispose();
        input = null;
    }

    public void Dispose()
    {
        hasEnded = true;
        ReleaseInput();
        Release();
    }

    private void Keep(RateLimitLease lease, int count)
    {
        (rows ??= []).Add(lease);
        permits += count;
        Watch();
    }

    private void Watch() => watch ??= budget.Time.CreateTimer(_ => CutOffIfInTheWay(), null, CheckInterval, CheckInterval);

    /// <summary>A client that is slow to take its reply may keep the memory only as long as no one else needs it.</summary>
    private void CutOffIfInTheWay()
    {
        lock (budget.Gate)
        {
            // The watch ends with the request, after which the context may serve another.
            replying += watch is not null && http.Response.HasStarted ? CheckInterval : TimeSpan.Zero;
            if (replying >= budget.Patience && (budget.Rows.IsAwaited || budget.Inputs.IsAwaited))
            {
                http.Abort();
            }
        }
    }

    private async ValueTask<RateLimitLease> WaitAsync(MemoryPool pool, int count, CancellationToken cancellationToken)
    {
        var started = budget.Time.GetTimestamp();
        var left = waited < budget.Patience ? budget.Patience - waited : TimeSpan.Zero;
        using var patience = new CancellationTokenSource(
            HasWritten || http.Response.HasStarted ? Timeout.InfiniteTimeSpan : left, budget.Time);
        using var either = CancellationTokenSource.CreateLinkedTokenSource(patience.Token, cancellationToken);
        try
        {
            var lease = await pool.Limiter.AcquireAsync(count, either.Token);
            waited += budget.Time.GetElapsedTime(started);
            return lease.IsAcquired ? lease : throw Busy();
        }
        catch (OperationCanceledException) when (!cancellationToken.IsCancellationRequested)
        {
            throw Busy();
        }
    }

    private static HttpRefusalException Busy() => new(
        StatusCodes.Status503ServiceUnavailable,
        "SERVER_BUSY",
        "Other large requests are using all the memory that there is for them (the setting "
        + $"{RelateLimits.SettingOf(nameof(RelateLimits.MaxWorkingBytes))}). Nothing was changed; try again, or ask for less.");
}
