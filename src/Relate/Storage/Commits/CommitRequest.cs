namespace Relate.Storage;

/// <summary>Something that waits in a committer's queue.</summary>
internal abstract class Waiter
{
    public abstract void Fail(Exception error);
}

/// <summary>A transaction that has run and waits to be committed, or a whole <see cref="Chain"/> of them.</summary>
internal sealed class CommitRequest : Waiter
{
    /// <summary>About what the log spends on a row besides its key and values.</summary>
    private const int LoggedRowOverhead = 16;

    private readonly TaskCompletionSource<bool> outcome = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly Transaction[] transactions;

    public CommitRequest(Transaction transaction, LoggedTransaction logged)
        : this([transaction], [logged])
    {
    }

    /// <param name="transactions">Those whose reads must still hold.</param>
    /// <param name="logged">What they wrote, with no row twice.</param>
    public CommitRequest(Transaction[] transactions, LoggedTransaction[] logged)
    {
        this.transactions = transactions;
        Logged = logged;
        Bytes = transactions.Sum(transaction => transaction.Writes.Bytes);
        foreach (var part in logged)
        {
            Rows += part.Changes.Count;
            Bytes += part.Tags.Sum(tag => tag.Key.Length + tag.Value.Length);
            Bytes += part.Changes.Sum(change => change.Key.Length + LoggedRowOverhead + (change.After?.Length ?? 0));
        }
    }

    public IReadOnlyList<Transaction> Transactions => transactions;

    public IReadOnlyList<LoggedTransaction> Logged { get; }

    public int Rows { get; }

    /// <summary>About what it adds to a batch: its rows, and its share of the log row.</summary>
    public long Bytes { get; }

    /// <summary>True once a commit is known to have changed something that it read.</summary>
    public bool IsStale => Array.Exists(transactions, transaction => transaction.IsStale);

    /// <summary>The commit, if it holds only this request. It is kept between tries, so its parts are stored only once.</summary>
    public PreparedCommit? Prepared { get; set; }

    /// <summary>Set once a commit that it shared was rejected, to find out which of the transactions is at fault.</summary>
    public bool GoesAlone { get; set; }

    /// <summary>True once committed, false if it never will be and must run again.</summary>
    public Task<bool> Outcome => outcome.Task;

    public bool HasRead(string key)
    {
        foreach (var transaction in transactions)
        {
            if (transaction.Reads.Contains(key))
            {
                return true;
            }
        }

        return false;
    }

    public void Complete(bool committed) => outcome.TrySetResult(committed);

    /// <summary>The store has rejected a commit of this request alone. In a chain, it is not yet known who is at fault.</summary>
    public void Reject(Exception error)
    {
        if (transactions.Length == 1)
        {
            Fail(error);
            return;
        }

        GoesAlone = true;
        Complete(committed: false);
    }

    public override void Fail(Exception error) => outcome.TrySetException(error);
}
