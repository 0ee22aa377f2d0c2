using Relate.Engine;
using Relate.Workspaces;

namespace Relate.Accounts;

/// <summary>A transaction's function, which also gets an id without its workspace.</summary>
internal delegate ValueTask<T?> PlacedStep<T>(UnitOfWork work, string id);

/// <summary>Runs trusted transactions in the workspace of a <see cref="PlacedId"/>. If that is gone, they give null.</summary>
internal static class PlacedWork
{
    public static ValueTask<T?> ReadAtAsync<T>(
        this RelateEngine engine, string id, PlacedStep<T> read, CancellationToken cancellationToken) =>
        RunAsync(engine, PlacedId.Parse(id), read, writes: false, cancellationToken);

    public static ValueTask<T?> WriteAtAsync<T>(
        this RelateEngine engine, string id, PlacedStep<T> write, CancellationToken cancellationToken) =>
        RunAsync(engine, PlacedId.Parse(id), write, writes: true, cancellationToken);

    /// <returns>False if there was no such sign-in.</returns>
    public static ValueTask<bool> EndSignInAsync(this RelateEngine engine, string id, CancellationToken cancellationToken) =>
        engine.WriteAtAsync(id, (work, local) => new SignInStore(work).EndAsync(local), cancellationToken);

    private static async ValueTask<T?> RunAsync<T>(
        RelateEngine engine, PlacedId place, PlacedStep<T> step, bool writes, CancellationToken cancellationToken)
    {
        try
        {
            var session = await engine.OpenCheckedAsync(Caller.Trusted, place.WorkspaceName, cancellationToken);
            return writes
                ? await session.WriteAsync(work => step(work, place.Id), cancellationToken)
                : await session.ReadAsync(work => step(work, place.Id), cancellationToken);
        }
        catch (AccessEntryNotFoundException error) when (error.Code == "WORKSPACE_NOT_FOUND")
        {
            return default;
        }
    }
}
