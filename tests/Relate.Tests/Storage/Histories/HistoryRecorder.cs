using System.Collections.Concurrent;

namespace Relate.Tests.Storage.Histories;

/// <summary>Makes calls to the database for many clients at once, and notes what each saw and when.</summary>
internal sealed class HistoryRecorder
{
    private readonly ConcurrentQueue<RecordedTransaction> transactions = [];
    private readonly ConcurrentQueue<Exception> errors = [];
    private long clock;

    public IReadOnlyList<RecordedTransaction> Transactions => [.. transactions];

    /// <summary>Errors that a failing store does not explain. They are kept, so that the history can still be checked.</summary>
    public IReadOnlyList<Exception> UnexpectedErrors => [.. errors];

    /// <summary>Records a transaction. Each run of its function but the last was discarded, and so counts as aborted.</summary>
    public Task TransactAsync(RelateDatabase db, Func<NumberLists, Task> body) =>
        RecordAsync(startRun => db.TransactAsync(transaction => body(startRun(transaction))));

    /// <summary>Records one read made outside any transaction, which takes another path through the engine.</summary>
    public Task ReadAsync(RelateDatabase db, Func<NumberLists, Task> read) => RecordAsync(startRun => read(startRun(db)));

    private async Task RecordAsync(Func<Func<RelateContext, NumberLists>, Task> call)
    {
        var (runs, began, outcome) = (new List<NumberLists>(), Tick(), Outcome.Committed);
        try
        {
            await call(StartRun);
        }
        catch (ChangeOfMindException)
        {
            outcome = Outcome.Aborted;
        }
        catch (StoreUnavailableException)
        {
            outcome = Outcome.Unknown;
        }
        catch (Exception error)
        {
            outcome = Outcome.Unknown;
            errors.Enqueue(error);
        }

        var ended = Tick();
        foreach (var (index, run) in runs.Index())
        {
            var isLast = index == runs.Count - 1;
            transactions.Enqueue(
                new(isLast ? $"T{began}" : $"T{began}.{index}", isLast ? outcome : Outcome.Aborted, began, ended, run.Steps));
        }

        NumberLists StartRun(RelateContext context)
        {
            runs.Add(new NumberLists(context, () => (int)Tick()));
            return runs[^1];
        }
    }

    private long Tick() => Interlocked.Increment(ref clock);
}

/// <summary>Thrown by a transaction's function after it has written, so that nothing of it may be stored.</summary>
internal sealed class ChangeOfMindException : Exception;
