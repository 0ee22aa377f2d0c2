using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Options;
using Relate.Engine;
using Relate.Storage;
using Relate.Workspaces;

namespace Relate.Housekeeping;

/// <summary>
/// Does the chores. Once in each interval every workspace is marked for a visit, and each run works through as many marks as
/// its time allows, so a round can span many runs and instances.
/// </summary>
internal sealed partial class Housekeeper(
    RelateEngine engine, IEnumerable<Chore> chores, IOptions<HousekeepingOptions> options, ILogger<Housekeeper> logger)
{
    private const string RoundKey = "round";

    private readonly WorkspaceMarks visits = WorkspaceMarks.Visits(engine.Store);
    private readonly Chore[] list = [.. chores.DistinctBy(chore => chore.Name)];

    /// <summary>When to read the stored round again. Another instance may have started one since, which does no harm.</summary>
    private DateTimeOffset nextRound;

    public async Task RunAsync(TimeSpan shift, CancellationToken cancellationToken)
    {
        await StartRoundIfDueAsync(cancellationToken).ConfigureAwait(false);
        var due = await visits.ListAsync(cancellationToken).ConfigureAwait(false);

        using var timeUp = new CancellationTokenSource(shift, engine.Time);
        using var either = CancellationTokenSource.CreateLinkedTokenSource(timeUp.Token, cancellationToken);
        foreach (var visit in due.OrderBy(visit => visit.Value.At))
        {
            try
            {
                if (await VisitAsync(visit.Value.Workspace, either.Token).ConfigureAwait(false))
                {
                    await visits.ClearAsync(visit).ConfigureAwait(false);
                }
            }
            catch (OperationCanceledException) when (timeUp.IsCancellationRequested)
            {
                // To the back of the line, so that a workspace with much to do cannot keep the others waiting.
                await visits.MarkAsync([visit.Value.Workspace], engine.Time.GetUtcNow()).ConfigureAwait(false);
                return;
            }
        }
    }

    /// <summary>Does every chore in one workspace. One that fails does not stop the others.</summary>
    /// <returns>False if the store was unavailable, which is worth another visit soon.</returns>
    public async Task<bool> VisitAsync(string workspace, CancellationToken cancellationToken)
    {
        var session = engine.Open(Caller.Trusted, workspace);
        var isDone = true;
        foreach (var chore in list)
        {
            try
            {
                cancellationToken.ThrowIfCancellationRequested();
                await chore.RunAsync(session, cancellationToken).ConfigureAwait(false);
            }
            catch (AccessEntryNotFoundException)
            {
                // The workspace has been removed since it was marked.
                return true;
            }
            catch (SchemaOutdatedException error)
            {
                LogPutOff(chore.Name, workspace, error.Message);
            }
            catch (Exception error) when (error is not OperationCanceledException || !cancellationToken.IsCancellationRequested)
            {
                LogFailure(error, chore.Name, workspace);
                isDone &= error is not StoreUnavailableException;
            }
        }

        return isDone;
    }

    private async Task StartRoundIfDueAsync(CancellationToken cancellationToken)
    {
        var now = engine.Time.GetUtcNow();
        if (now < nextRound)
        {
            return;
        }

        var ledger = Ledger.Shared(engine.Store);
        var round = (await ledger.GetAsync<Round>(RoundKey, cancellationToken).ConfigureAwait(false))?.Value;
        if (round is null || round.StartedAt + options.Value.Interval <= now)
        {
            var workspaces = await engine.ListWorkspacesAsync(cancellationToken).ConfigureAwait(false);
            await visits.MarkAsync(workspaces, now).ConfigureAwait(false);
            await ledger.PutAsync(RoundKey, round = new Round(now)).ConfigureAwait(false);
        }

        nextRound = round.StartedAt + options.Value.Interval;
    }

    [LoggerMessage(LogLevel.Error, "Housekeeping could not {Chore} in workspace {Workspace}.")]
    private partial void LogFailure(Exception error, string chore, string workspace);

    [LoggerMessage(LogLevel.Information, "Housekeeping cannot {Chore} in workspace {Workspace} for now. {Reason}")]
    private partial void LogPutOff(string chore, string workspace, string reason);

    private sealed record Round(DateTimeOffset StartedAt);
}
