using Relate.Engine;
using Relate.Storage;

namespace Relate.Migrations;

/// <summary>How far a part of a run has come.</summary>
internal readonly record struct MigrationProgress(string Part, long Done, long Total);

/// <summary>
/// Runs all of a workspace's pending migrations together. It blocks writes to the objects concerned, and writes each changed
/// record to <see cref="StagedRows"/>. One commit then adopts the new schema and marks the run as "decided". Last, the staged
/// rows are moved into place and indexed. A run that dies before it is decided has changed nothing, and starts again. One that
/// dies later is finished by the next instance to find it.
/// </summary>
internal sealed class MigrationRunner(Session session, Action<MigrationProgress>? report, CancellationToken cancellationToken)
{
    private static readonly TimeSpan PollInterval = TimeSpan.FromSeconds(1);

    private long staged;

    private enum Turn
    {
        NothingToDo,
        Taken,
        HeldByAnother,
    }

    /// <summary>Returns once no migration is pending, having waited for another instance's run if there was one.</summary>
    /// <exception cref="InvalidSchemaException">The data does not fit. The records at fault are named.</exception>
    public static async Task RunAsync(Session session, Action<MigrationProgress>? report, CancellationToken cancellationToken)
    {
        while (true)
        {
            var own = NewOwner(session);
            var runner = new MigrationRunner(own, report, cancellationToken);
            switch (await own.WriteAsync(TakeTurnAsync, cancellationToken).ConfigureAwait(false))
            {
                case Turn.Taken:
                    await runner.RunUnderLeaseAsync().ConfigureAwait(false);
                    break;
                case Turn.HeldByAnother:
                    report?.Invoke(new MigrationProgress("Waiting for another run's lease", 0, 1));
                    await Task.Delay(PollInterval, session.Engine.Time, cancellationToken).ConfigureAwait(false);
                    break;
                default:
                    await runner.DiscardStagedAsync().ConfigureAwait(false);
                    return;
            }
        }
    }

    /// <summary>
    /// Finishes a decided run whose owner has died, and gives up an undecided one. It starts none: this instance's
    /// migrations may not be those that were asked for, and staging may be what killed the owner.
    /// </summary>
    public static async Task SettleAbandonedAsync(Session session, CancellationToken cancellationToken)
    {
        var own = NewOwner(session);
        var runner = new MigrationRunner(own, report: null, cancellationToken);
        if (await own.ReadAsync(work => ValueTask.FromResult(work.Catalog.Stored.Migrations.Run), cancellationToken)
            .ConfigureAwait(false) is not null)
        {
            await runner.AskForVisitAsync().ConfigureAwait(false);
            if (await own.WriteAsync(TakeAbandonedAsync, cancellationToken).ConfigureAwait(false))
            {
                await runner.RunUnderLeaseAsync().ConfigureAwait(false);
            }
        }

        await runner.DiscardStagedAsync().ConfigureAwait(false);
    }

    private static Session NewOwner(Session session) =>
        session.AsTrusted().UnderStoredSchema(runId: Guid.NewGuid().ToString("N"));

    /// <returns>True if the session now owns a run that it must finish.</returns>
    private static async ValueTask<bool> TakeAbandonedAsync(UnitOfWork work)
    {
        if (work.Catalog.Stored.Migrations.Run is { IsDecided: true })
        {
            return await TakeTurnAsync(work).ConfigureAwait(false) == Turn.Taken;
        }

        if (work.Catalog.Stored.Migrations.Run is not null && !await MigrationLease.IsHeldAsync(work).ConfigureAwait(false))
        {
            await EndAsync(work).ConfigureAwait(false);
        }

        return false;
    }

    private static async ValueTask<Turn> TakeTurnAsync(UnitOfWork work)
    {
        var run = work.Catalog.Stored.Migrations.Run;
        if (run is not null && await MigrationLease.IsHeldAsync(work).ConfigureAwait(false))
        {
            return Turn.HeldByAnother;
        }

        if (run is { IsDecided: true })
        {
            SetRun(work, run with { Id = work.Session.MigrationRunId! });
        }
        else if (FreshStart.IsDue(work))
        {
            await FreshStart.RunAsync(work).ConfigureAwait(false);
            return Turn.NothingToDo;
        }
        else if (work.Migrations.Pending.Count > 0)
        {
            work.Migrations.RequireNotBehind();
            SetRun(work, new MigrationRun(work.Session.MigrationRunId!, IsDecided: false, [.. new MigrationScope(work).All], []));
        }
        else
        {
            // An undecided run whose migrations were withdrawn is given up.
            if (run is not null)
            {
                await EndAsync(work).ConfigureAwait(false);
            }

            return Turn.NothingToDo;
        }

        await MigrationLease.ExtendAsync(work).ConfigureAwait(false);
        return Turn.Taken;
    }

    private static void SetRun(UnitOfWork work, MigrationRun? run, Catalog? catalog = null)
    {
        catalog ??= work.Catalog.Stored;
        work.Catalog.Replace(work.Transaction, catalog with { Migrations = catalog.Migrations with { Run = run } });
    }

    private static ValueTask EndAsync(UnitOfWork work)
    {
        SetRun(work, null);
        return MigrationLease.ReleaseAsync(work);
    }

    private static MigrationRun OwnRun(UnitOfWork work) => work.OwnsRun()
        ? work.Catalog.Stored.Migrations.Run!
        : throw new SchemaOutdatedException("This run was taken for dead, and is no longer this instance's. Migrate again.");

    /// <summary>Has housekeeping visit the workspace. Each visit asks for another until the run has ended.</summary>
    private ValueTask AskForVisitAsync() =>
        WorkspaceMarks.Visits(session.Engine.Store).MarkAsync([session.WorkspaceName], session.Engine.Time.GetUtcNow());

    private async Task RunUnderLeaseAsync()
    {
        using var ended = new CancellationTokenSource();
        var renewals = MigrationLease.KeepAsync(session, ended.Token);
        try
        {
            await AskForVisitAsync().ConfigureAwait(false);
            if (!await StepAsync((_, run) => ValueTask.FromResult(run.IsDecided)).ConfigureAwait(false))
            {
                await DiscardStagedAsync().ConfigureAwait(false);
                await StageAndDecideAsync().ConfigureAwait(false);
            }

            await FinishAsync().ConfigureAwait(false);
        }
        catch (Exception error) when (error is not StoreUnavailableException)
        {
            await GiveUpAsync().ConfigureAwait(false);
            throw;
        }
        finally
        {
            await ended.CancelAsync().ConfigureAwait(false);
            await renewals.ConfigureAwait(false);
        }
    }

    private async Task StageAndDecideAsync()
    {
        var outcome = await session.ReadAsync(work => new ValueTask<Outcome>(new Outcome(work, ScanAsync)), cancellationToken)
            .ConfigureAwait(false);
        var changes = new List<StagedChange>();
        await foreach (var change in outcome.ChangesAsync().ConfigureAwait(false))
        {
            changes.Add(change);
            if (StagedRows.IsFull(changes))
            {
                await StageAsync(changes).ConfigureAwait(false);
            }
        }

        await StageAsync(changes).ConfigureAwait(false);
        await StepAsync(async (work, run) =>
        {
            var decided = run with { IsDecided = true, Closed = [.. outcome.Counts.Keys] };
            SetRun(work, decided, await MigratedCatalog.MakeAsync(work, outcome).ConfigureAwait(false));
            await MigratedCatalog.WriteCountersAsync(work, outcome).ConfigureAwait(false);
            return true;
        }).ConfigureAwait(false);
    }

    private async Task StageAsync(List<StagedChange> changes)
    {
        await StepAsync((work, _) =>
        {
            StagedRows.Add(work.Transaction, changes);
            return ValueTask.FromResult(true);
        }).ConfigureAwait(false);
        staged += changes.Count;
        changes.Clear();
    }

    private async Task FinishAsync()
    {
        for (long done = 0, moved = 1; moved > 0; done += moved)
        {
            report?.Invoke(new MigrationProgress("Writing records", done, Math.Max(staged, done + 1)));
            moved = await StepAsync((work, _) => StagedRows.ApplySomeAsync(work)).ConfigureAwait(false);
        }

        report?.Invoke(new MigrationProgress("Writing records", 1, 1));
        while (await StepAsync((work, _) => IndexBuilder.BuildStepAsync(work)).ConfigureAwait(false) is { } build)
        {
            report?.Invoke(new MigrationProgress(build.ToString(), build.Done, build.Total));
        }

        await session.WriteAsync(work => work.OwnsRun() ? EndAsync(work) : default, cancellationToken).ConfigureAwait(false);
    }

    /// <summary>
    /// Ends an undecided run, which unblocks its objects. A decided one only frees its lease for the next owner.
    /// </summary>
    private async Task GiveUpAsync()
    {
        await session.WriteAsync(
            work => !work.OwnsRun() ? default : OwnRun(work).IsDecided ? MigrationLease.ReleaseAsync(work) : EndAsync(work),
            CancellationToken.None).ConfigureAwait(false);
        if (!cancellationToken.IsCancellationRequested)
        {
            await DiscardStagedAsync().ConfigureAwait(false);
        }
    }

    private Task DiscardStagedAsync() => session.WriteInStepsAsync(
        work => work.Catalog.Stored.Migrations.Run is not { } run || (work.OwnsRun() && !run.IsDecided)
            ? StagedRows.DiscardSomeAsync(work.Transaction)
            : default,
        cancellationToken);

    /// <summary>Reads each page in a transaction of its own. They agree, because the run blocks writes to the object.</summary>
    private async IAsyncEnumerable<KeyedValue> ScanAsync(KeyRange range)
    {
        var (name, done) = (RowKeys.ObjectOf(range.From) ?? "the counters", 0L);
        for (KeyRange? rest = range; rest is { } next;)
        {
            var (page, total) = await StepAsync(async (work, _) => (
                await work.Transaction.ScanAsync(next, TableLimits.PageRows).ConfigureAwait(false),
                work.Table.CountAtStart(name))).ConfigureAwait(false);
            report?.Invoke(new MigrationProgress($"Reading {name}", done += page.Rows.Count, Math.Max(done, total)));
            rest = page.Rest;
            foreach (var row in page.Rows)
            {
                yield return row;
            }
        }
    }

    /// <summary>A transaction that commits only while the run is still this runner's.</summary>
    private ValueTask<T> StepAsync<T>(Func<UnitOfWork, MigrationRun, ValueTask<T>> step) =>
        session.WriteAsync(work => step(work, OwnRun(work)), cancellationToken);
}
