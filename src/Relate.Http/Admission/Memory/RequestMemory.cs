using System.Threading.RateLimiting;
using Relate.Storage;

namespace Relate.Http;

/// <summary>What one request has borrowed from the budget, which it keeps until its reply has been sent.</summary>
internal sealed class RequestMemory(MemoryBudget budget, HttpContext http) : IMemoryShare, IDisposable
{
    /// <summary>
    /// A transaction that runs out of memory waits for more and starts again. It then borrows this many times what it had
    /// reached, so that it seldom has to start a third time.
    /// </summary>
    private const int Growth = 4;

    /// <summary>A transaction with up to this many bytes of rows borrows from the pool for small ones.</summary>
    private const int SmallRowBytes = 1024 * 1024;

    private static readonly TimeSpan CheckInterval = TimeSpan.FromSeconds(1);

    private RateLimitLease? input;
    private ITimer? watch;
    private TimeSpan waited;
    private TimeSpan replying;
    private bool hasEnded;

    public bool HasWritten { get; set; }

    private MemoryLoan SmallRows => field ??= new(budget.SmallRows);

    private MemoryLoan Rows => field ??= new(budget.Rows);

    public bool TryCover(long bytes)
    {
        lock (budget.Gate)
        {
            if (hasEnded)
            {
                return true;
            }

            Watch();
            return Rows.Covers(bytes) || (bytes <= SmallRowBytes && SmallRows.TryCover(bytes)) || Rows.TryCover(bytes);
        }
    }

    public async ValueTask CoverAsync(long bytes, CancellationToken cancellationToken)
    {
        Release();
        var (loan, room) = bytes <= SmallRowBytes ? (SmallRows, Math.Min(bytes * Growth, SmallRowBytes)) : (Rows, bytes * Growth);
        var wanted = loan.Pool.PermitsFor(room);
        var lease = await WaitAsync(loan.Pool, wanted, cancellationToken);
        lock (budget.Gate)
        {
            loan.Add(lease, wanted);
            Watch();
        }
    }

    public ValueTask<IDisposable> AdmitInputAsync(long bytes, CancellationToken cancellationToken) =>
        AdmitAsync(budget.Inputs, budget.Inputs.PermitsFor(bytes), cancellationToken);

    /// <summary>Waits for the memory to parse and store a body of this <see cref="BodyWeight"/>.</summary>
    public async ValueTask AdmitBodyAsync(long weight, CancellationToken cancellationToken)
    {
        if (weight > BodyWeight.Free)
        {
            var pool = weight <= BodyWeight.Small ? budget.SmallInputs : budget.Inputs;
            await AdmitAsync(pool, pool.PermitsFor(weight, mayTakeAll: true), cancellationToken);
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
            SmallRows.Repay();
            Rows.Repay();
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

    private async ValueTask<IDisposable> AdmitAsync(MemoryPool pool, int count, CancellationToken cancellationToken)
    {
        var lease = await WaitAsync(pool, count, cancellationToken);
        lock (budget.Gate)
        {
            Watch();
            return input = lease;
        }
    }

    private void Watch() => watch ??= budget.Time.CreateTimer(_ => CutOffIfInTheWay(), null, CheckInterval, CheckInterval);

    /// <summary>
    /// Drops the connection of a client that reads its reply slowly while other requests are waiting for memory.
    /// </summary>
    private void CutOffIfInTheWay()
    {
        lock (budget.Gate)
        {
            // Once the request has ended, watch is null, and the HttpContext may already belong to another request.
            replying += watch is not null && http.Response.HasStarted ? CheckInterval : TimeSpan.Zero;
            if (replying >= budget.Patience && budget.IsAwaited)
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
        "Other requests are using all the memory that there is for them (the setting "
        + $"{RelateLimits.SettingOf(nameof(RelateLimits.MaxWorkingBytes))}). Nothing was changed; try again, or ask for less.");
}
