using Relate.Engine;

namespace Relate.Migrations;

/// <summary>
/// Lets a run outlive the request that began it. Staging cannot be resumed, so a run that ended with each request would
/// never finish in a workspace that takes longer than one to read.
/// </summary>
internal sealed class BackgroundMigrations : IAsyncDisposable, IDisposable
{
    private readonly CancellationTokenSource stopping = new();
    private readonly Lock gate = new();
    private readonly Dictionary<string, Task> runs = [];

    /// <summary>Waits for the workspace's run. It starts one unless a run is under way, or ended with nobody waiting.</summary>
    public async Task JoinAsync(Session session, CancellationToken cancellationToken)
    {
        Task? run;
        lock (gate)
        {
            if (!runs.TryGetValue(session.WorkspaceName, out run))
            {
                var own = session with { Cost = new() };
                runs[session.WorkspaceName] = run = Task.Run(
                    () => MigrationRunner.RunAsync(own, null, stopping.Token), stopping.Token);
            }
        }

        await run.WaitAsync(cancellationToken).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        cancellationToken.ThrowIfCancellationRequested();
        lock (gate)
        {
            if (runs.GetValueOrDefault(session.WorkspaceName) == run)
            {
                runs.Remove(session.WorkspaceName);
            }
        }

        await run.ConfigureAwait(false);
    }

    /// <summary>Gives the runs the time to let go of their leases.</summary>
    public async ValueTask DisposeAsync()
    {
        Dispose();
        Task all;
        lock (gate)
        {
            all = Task.WhenAll(runs.Values);
        }

        await all.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    public void Dispose() => stopping.Cancel();
}
