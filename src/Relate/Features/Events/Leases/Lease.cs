using Relate.Storage;

namespace Relate.Events;

/// <summary>One try's exclusive hold on a piece of work. Once another try has taken over, its methods do nothing.</summary>
internal sealed class Lease
{
    /// <summary>The term of a renewed lease. With a timer every 30 seconds, a dead holder's work resumes in a minute.</summary>
    public static readonly TimeSpan Short = TimeSpan.FromSeconds(24);

    private const int RenewalsInATerm = 3;

    private readonly Ledger ledger;
    private readonly TimeProvider time;
    private LedgerRow<LeaseState> row;

    private Lease(Ledger ledger, TimeProvider time, LedgerRow<LeaseState> row)
    {
        this.ledger = ledger;
        this.time = time;
        this.row = row;
    }

    public int Attempt => row.Value.Attempts;

    /// <param name="ledger">Where the lease is kept.</param>
    /// <param name="key">Names the work.</param>
    /// <param name="known">Its row as last read. Null takes it to be missing, which spares a read when it is.</param>
    /// <param name="term">How long others are kept off.</param>
    /// <param name="time">The clock.</param>
    /// <param name="cancellationToken">Ends the wait.</param>
    /// <returns>The lease if the work was free, and how the work stands either way.</returns>
    public static async ValueTask<(Lease? Lease, LeaseState State)> TakeAsync(
        Ledger ledger,
        string key,
        LedgerRow<LeaseState>? known,
        TimeSpan term,
        TimeProvider time,
        CancellationToken cancellationToken)
    {
        var holder = Guid.NewGuid().ToString("N");
        while (known?.Value.Holder != holder)
        {
            cancellationToken.ThrowIfCancellationRequested();
            var now = time.GetUtcNow();
            if (known?.Value.IsFreeAt(now) is false)
            {
                return (null, known.Value);
            }

            var taken = new LeaseState(LeaseStatus.Processing, holder, now + term, (known?.Value.Attempts ?? 0) + 1);
            known = await ledger.TrySwapAsync(key, taken, known?.ETag).ConfigureAwait(false)
                ?? await ledger.GetAsync<LeaseState>(key, CancellationToken.None).ConfigureAwait(false);
        }

        return (new Lease(ledger, time, known), known.Value);
    }

    public async ValueTask<bool> IsHeldAsync(CancellationToken cancellationToken) =>
        (await ledger.GetAsync<LeaseState>(row.Key, cancellationToken).ConfigureAwait(false))?.Value.Holder == row.Value.Holder;

    /// <returns>False if the work has been taken over.</returns>
    public ValueTask<bool> SetAsync(LeaseStatus status, DateTimeOffset until) =>
        SetAsync(row.Value with { Status = status, Until = until });

    /// <param name="state">Has this lease's holder.</param>
    /// <returns>False if the work has been taken over.</returns>
    public async ValueTask<bool> SetAsync(LeaseState state)
    {
        for (var known = row; known?.Value.Holder == state.Holder;)
        {
            if (await ledger.TrySwapAsync(row.Key, state, known.ETag).ConfigureAwait(false) is { } written)
            {
                row = written;
                return true;
            }

            // The refusal may be of this holder's own write, whose reply was lost.
            known = await ledger.GetAsync<LeaseState>(row.Key, CancellationToken.None).ConfigureAwait(false);
        }

        return false;
    }

    /// <summary>Runs work while renewing a <see cref="Short"/> lease, and cancels it if the lease is lost all the same.</summary>
    public async Task KeepAliveAsync(Func<CancellationToken, Task> work, CancellationToken cancellationToken)
    {
        using var running = CancellationTokenSource.CreateLinkedTokenSource(cancellationToken);
        using var beat = new PeriodicTimer(Short / RenewalsInATerm, time);
        var renewing = RenewAsync(beat, running);
        try
        {
            await work(running.Token).ConfigureAwait(false);
        }
        finally
        {
            beat.Dispose();
            await renewing.ConfigureAwait(false);
        }
    }

    private async Task RenewAsync(PeriodicTimer beat, CancellationTokenSource running)
    {
        while (await beat.WaitForNextTickAsync(CancellationToken.None).ConfigureAwait(false))
        {
            try
            {
                if (!await SetAsync(LeaseStatus.Processing, time.GetUtcNow() + Short).ConfigureAwait(false))
                {
                    await running.CancelAsync().ConfigureAwait(false);
                    return;
                }
            }
            catch (StoreUnavailableException)
            {
                // The lease is renewed three times in each term, so one renewal may be missed.
            }
        }
    }
}
