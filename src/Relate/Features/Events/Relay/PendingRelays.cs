namespace Relate.Events;

/// <summary>The workspaces in which this instance has committed events that it has not yet put on the queue.</summary>
internal sealed class PendingRelays
{
    private readonly Lock gate = new();
    private readonly Signal signal = new();
    private Round next = new();
    private Task running = Task.CompletedTask;

    /// <summary>Whether an <see cref="EventWorker"/> has been started to relay them.</summary>
    public bool HasWorker { get; set; }

    /// <summary>Ends when the relay has had a go at everything that has been noted so far, whatever came of it.</summary>
    public Task Relayed
    {
        get
        {
            lock (gate)
            {
                return next.Workspaces.Count > 0 ? next.Ended.Task : running;
            }
        }
    }

    public void Note(string workspace)
    {
        lock (gate)
        {
            next.Workspaces.Add(workspace);
        }

        signal.Raise();
    }

    /// <summary>Waits until a workspace has been noted since the last wait.</summary>
    public ValueTask WaitAsync(CancellationToken cancellationToken) => signal.WaitAsync(cancellationToken);

    /// <summary>Relays the noted workspaces side by side. One stays noted if it has more, or the store was down.</summary>
    /// <param name="step">Relays some of a workspace's commits, and says whether there may be more.</param>
    /// <returns>False if none was noted.</returns>
    public async Task<bool> RunRoundAsync(Func<string, Task<bool>> step)
    {
        Round round;
        lock (gate)
        {
            (round, running, next) = (next, next.Ended.Task, new Round());
        }

        try
        {
            await Task.WhenAll(round.Workspaces.Select(StepAsync)).ConfigureAwait(false);
            return round.Workspaces.Count > 0;
        }
        finally
        {
            round.Ended.SetResult();
        }

        async Task StepAsync(string workspace)
        {
            try
            {
                if (await step(workspace).ConfigureAwait(false))
                {
                    Note(workspace);
                }
            }
            catch (StoreUnavailableException)
            {
                Note(workspace);
                throw;
            }
        }
    }

    private sealed class Round
    {
        public HashSet<string> Workspaces { get; } = [];

        public TaskCompletionSource Ended { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);
    }
}
