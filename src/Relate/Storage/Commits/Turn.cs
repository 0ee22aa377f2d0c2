namespace Relate.Storage;

/// <summary>
/// A time in which one transaction runs while this instance commits nothing else, so that a transaction which keeps meeting
/// conflicts gets through. It has a time limit, because the transaction may be waiting for a commit that it holds up.
/// </summary>
internal sealed class Turn : Waiter, IDisposable
{
    private static readonly TimeSpan LongestLease = TimeSpan.FromSeconds(30);

    private readonly TaskCompletionSource granted = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly TaskCompletionSource<CommitRequest?> ended = new(TaskCreationOptions.RunContinuationsAsynchronously);

    /// <param name="lastAttempt">How long the transaction took the last time.</param>
    /// <param name="holdsOtherInstances">Whether to bid for the head as well.</param>
    public Turn(TimeSpan lastAttempt, bool holdsOtherInstances)
    {
        var lease = TurnTaking.ShortLease + (2 * lastAttempt);
        Lease = lease < LongestLease ? lease : LongestLease;
        HoldsOtherInstances = holdsOtherInstances;
    }

    public TimeSpan Lease { get; }

    public bool HoldsOtherInstances { get; }

    public Task Granted => granted.Task;

    public bool HasEnded => ended.Task.IsCompleted;

    /// <summary>Lets the transaction run, and returns what it wants committed, if anything, by the end of the lease.</summary>
    public async Task<CommitRequest?> GrantAsync()
    {
        granted.TrySetResult();
        await ((Task)ended.Task).WaitAsync(Lease).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        ended.TrySetResult(null);
        return await ended.Task.ConfigureAwait(false);
    }

    /// <returns>False if the turn has lapsed.</returns>
    public bool TrySubmit(CommitRequest request) => ended.TrySetResult(request);

    public override void Fail(Exception error) => granted.TrySetException(error);

    public void Dispose() => ended.TrySetResult(null);
}
