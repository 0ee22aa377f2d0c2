namespace Relate.Storage;

/// <summary>Something that waits in a committer's queue.</summary>
internal abstract class Waiter
{
    public abstract void Fail(Exception error);
}

/// <summary>A transaction that has run and waits to be committed.</summary>
internal sealed class CommitRequest : Waiter
{
    /// <summary>About what the log spends on a row besides its key and values.</summary>
    private const int LoggedRowOverhead = 16;

    private readonly TaskCompletionSource<bool> outcome = new(TaskCreationOptions.RunContinuationsAsynchronously);

    public CommitRequest(Transaction transaction, LoggedTransaction logged)
    {
        Transaction = transaction;
        Logged = logged;
        Bytes = logged.Tags.Sum(tag => tag.Key.Length + tag.Value.Length) + transaction.Writes.Bytes;
        foreach (var change in logged.Changes)
        {
            Bytes += change.Key.Length + LoggedRowOverhead + (change.After?.Length ?? 0);
        }
    }

    public Transaction Transaction { get; }

    public LoggedTransaction Logged { get; }

    /// <summary>About what the transaction adds to a batch: its rows, and its share of the log row.</summary>
    public long Bytes { get; }

    /// <summary>
    /// The commit, if it holds only this transaction. It is kept between tries, so its parts are stored only once.
    /// </summary>
    public PreparedCommit? Prepared { get; set; }

    /// <summary>Set once a commit that it shared was rejected, to find out which of the transactions is at fault.</summary>
    public bool GoesAlone { get; set; }

    /// <summary>True once committed, false if something that it read has changed.</summary>
    public Task<bool> Outcome => outcome.Task;

    public void Complete(bool committed) => outcome.TrySetResult(committed);

    public override void Fail(Exception error) => outcome.TrySetException(error);
}
