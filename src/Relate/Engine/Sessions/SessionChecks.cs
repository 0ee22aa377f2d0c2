namespace Relate.Engine;

/// <summary>Transactions that ask whether something would be allowed, and change nothing.</summary>
internal static class SessionChecks
{
    /// <summary>Accepts the caller and runs <paramref name="check"/>, which throws to refuse them.</summary>
    public static async ValueTask RequireAsync(
        this Session session, Action<UnitOfWork> check, CancellationToken cancellationToken) =>
        await session.ReadAsync(
            work =>
            {
                check(work);
                return ValueTask.FromResult(true);
            },
            cancellationToken).ConfigureAwait(false);

    /// <summary>A dry run: runs a write and returns its result, but commits nothing and starts no follow-up work.</summary>
    public static async ValueTask<T> RehearseAsync<T>(
        this Session session, Func<UnitOfWork, ValueTask<T>> write, CancellationToken cancellationToken)
    {
        try
        {
            return await session.WriteAsync<T>(
                async work => throw new RehearsedException<T>(await write(work).ConfigureAwait(false)), cancellationToken)
                .ConfigureAwait(false);
        }
        catch (RehearsedException<T> rehearsed)
        {
            return rehearsed.Result;
        }
    }

    /// <summary>A transaction that throws is confirmed against the head like any other, but never committed.</summary>
    private sealed class RehearsedException<T>(T result) : Exception
    {
        public T Result => result;
    }
}
