namespace Relate.Sdk;

/// <summary>Runs the calls on one transaction in the order in which they were made, one at a time.</summary>
internal sealed class CallQueue
{
    /// <summary>The queue whose call is running in this flow. A call made from there would wait for itself.</summary>
    private static readonly AsyncLocal<CallQueue?> Running = new();

    private readonly Lock gate = new();
    private Task last = Task.CompletedTask;

    public bool IsClosed { get; private set; }

    public async Task<T> RunAsync<T>(Func<ValueTask<T>> call, CancellationToken cancellationToken)
    {
        if (Running.Value == this)
        {
            throw new InvalidOperationException("A transaction cannot be used from inside one of its own calls.");
        }

        var done = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        var earlier = Join(done.Task);
        try
        {
            // Wait even if cancelled, or the next call could start while the earlier one is still running.
            await earlier.ConfigureAwait(false);
            cancellationToken.ThrowIfCancellationRequested();
            Running.Value = this;
            return await call().ConfigureAwait(false);
        }
        finally
        {
            done.SetResult();
        }
    }

    /// <summary>Refuses further calls, and waits for those that were made.</summary>
    /// <returns>Whether they had all ended already.</returns>
    public async ValueTask<bool> CloseAsync()
    {
        lock (gate)
        {
            IsClosed = true;
        }

        var wasIdle = last.IsCompleted;
        await last.ConfigureAwait(false);
        return wasIdle;
    }

    private Task Join(Task done)
    {
        lock (gate)
        {
            return IsClosed
                ? throw new InvalidOperationException("This transaction has ended. Use it only inside its function.")
                : Interlocked.Exchange(ref last, done);
        }
    }
}
