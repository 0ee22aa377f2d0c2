namespace Relate.Storage;

/// <summary>
/// Runs one read at a time and shares its result, but only with callers who arrived before it began: a read that is
/// already under way might have missed a write that they know of.
/// </summary>
internal sealed class SharedRead<T>(Func<StorageCost, ValueTask<T>> read)
{
    private readonly Lock gate = new();
    private bool reading;
    private Round? next;

    public ValueTask<T> ReadAsync(StorageCost cost, CancellationToken cancellationToken)
    {
        Task<T> underWay;
        lock (gate)
        {
            if (reading)
            {
                next ??= new Round();
                return new ValueTask<T>(next.JoinAsync(cost, cancellationToken));
            }

            // The embedded store answers within the lock, in microseconds. Waiting for that and then reading for oneself
            // costs far less than suspending a request to share a round.
            var started = read(cost);
            if (started.IsCompleted)
            {
                return started;
            }

            reading = true;
            underWay = started.AsTask();
        }

        return new ValueTask<T>(LeadAsync(underWay).WaitAsync(cancellationToken));
    }

    private async Task<T> LeadAsync(Task<T> underWay)
    {
        try
        {
            return await underWay.ConfigureAwait(false);
        }
        finally
        {
            if (TakeNext() is { } round)
            {
                _ = Task.Run(() => ServeAsync(round));
            }
        }
    }

    private async Task ServeAsync(Round first)
    {
        for (var round = first; round is not null; round = TakeNext())
        {
            try
            {
                round.Result.SetResult(await read(round.Cost).ConfigureAwait(false));
            }
            catch (Exception error)
            {
                round.Result.SetException(error);
            }
        }
    }

    private Round? TakeNext()
    {
        lock (gate)
        {
            var round = next;
            next = null;
            reading = round is not null;
            return round;
        }
    }

    private sealed class Round
    {
        public TaskCompletionSource<T> Result { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);

        public StorageCost Cost { get; } = new();

        public async Task<T> JoinAsync(StorageCost cost, CancellationToken cancellationToken)
        {
            var result = await Result.Task.WaitAsync(cancellationToken).ConfigureAwait(false);
            cost.Add(Cost);
            return result;
        }
    }
}
