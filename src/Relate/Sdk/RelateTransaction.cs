using Relate.Engine;
using Relate.Sdk;

namespace Relate;

/// <summary>
/// The data inside a transaction, with its own writes and their cascades. A call that is refused leaves nothing behind, so
/// the function may catch the error and go on. Calls that overlap run one after another.
/// </summary>
public sealed class RelateTransaction : RelateContext
{
    private static readonly AsyncLocal<RelateTransaction?> Ambient = new();

    private readonly UnitOfWork work;
    private readonly CallQueue calls = new();

    private RelateTransaction(UnitOfWork work)
        : base(work.Session) => this.work = work;

    /// <summary>Lends a unit of work to a user's function. Once this returns, nothing of theirs can touch it.</summary>
    internal static async ValueTask<T> RunAsync<T>(UnitOfWork work, Func<RelateTransaction, Task<T>> body)
    {
        var transaction = Ambient.Value = new RelateTransaction(work);
        T result;
        bool wasIdle;
        try
        {
            result = await body(transaction).ConfigureAwait(false);
        }
        finally
        {
            wasIdle = await transaction.calls.CloseAsync().ConfigureAwait(false);
        }

        return wasIdle ? result : throw new InvalidOperationException(
            "The transaction's function returned while one of its calls was running, so nothing was changed. Await each call.");
    }

    /// <summary>
    /// Refuses a write through the database from inside a transaction's function. It would be repeated whenever the function is
    /// retried, and could deadlock waiting for that transaction.
    /// </summary>
    internal static void RefuseWriteBeside(Session session)
    {
        if (Ambient.Value is { calls.IsClosed: false } open && ReferenceEquals(open.Session.Workspace, session.Workspace))
        {
            throw new InvalidOperationException(
                "Inside a transaction, write through the transaction that the function was given, and not through the database.");
        }
    }

    internal override Task<T> ReadAsync<T>(Func<UnitOfWork, ValueTask<T>> read, CancellationToken cancellationToken) =>
        calls.RunAsync(() => read(work), cancellationToken);

    internal override Task<T> WriteAsync<T>(Func<UnitOfWork, ValueTask<T>> write, CancellationToken cancellationToken) =>
        calls.RunAsync(() => work.StepAsync(() => write(work)), cancellationToken);
}
