using Microsoft.Extensions.Options;
using Relate.Engine;
using Relate.Model;
using Relate.Storage;

namespace Relate.Activities;

/// <summary>
/// Moves old activities to blobs: it writes the blob, commits an <see cref="Archive"/> for it, reads the blob back, and
/// deletes from the table what it found there. It can die between any two steps, and run on several instances at once.
/// </summary>
internal sealed class ActivityArchiver(IBlobStore blobs, IOptions<HousekeepingOptions> options)
{
    private const int ActivitiesInAnArchive = 1000;
    private const int BytesInAnArchive = 4 * 1024 * 1024;

    /// <summary>An activity is a row and three index rows, and one step's deletes should fit one batch.</summary>
    private const int ActivitiesInAStep = 23;

    /// <summary>A blob with no archive record is kept this long, in case the record is about to be committed.</summary>
    private static readonly TimeSpan StrayGrace = TimeSpan.FromDays(1);

    public async Task RunAsync(Session session, CancellationToken cancellationToken)
    {
        var hasWorked = false;
        while (await session.ReadAsync(PlanAsync, cancellationToken).ConfigureAwait(false) is { } plan)
        {
            hasWorked = true;
            await (plan.Unfinished is { } archive
                ? MoveAsync(session, archive, cancellationToken)
                : StartAsync(session, plan, cancellationToken)).ConfigureAwait(false);
        }

        if (hasWorked)
        {
            await DeleteStraysAsync(session, cancellationToken).ConfigureAwait(false);
        }
    }

    /// <summary>
    /// The number of archives plus that of applied migrations. Neither ever falls, so if the sum is the same at the commit as
    /// when the activities were chosen, no other archiver or migration has touched them meanwhile.
    /// </summary>
    private static long TallyOf(UnitOfWork work) =>
        work.Transaction.Count(Archive.Schema.Name) + work.Catalog.Stored.Migrations.Applied.Count;

    /// <returns>False when nothing is left to move.</returns>
    private static async ValueTask<bool> MoveSomeAsync(SystemRecords records, string id, List<StoredRecord> lines)
    {
        var archive = new Archive((await records.FindAsync(Archive.Schema, id).ConfigureAwait(false))!);
        var next = lines.Skip(archive.Moved).Take(ActivitiesInAStep).ToList();
        var live = await next.ReadEachAsync(line => records.FindAsync(Activity.Schema, line.Id)).ConfigureAwait(false);
        foreach (var activity in live.OfType<StoredRecord>())
        {
            await records.DeleteAsync(Activity.Schema, activity).ConfigureAwait(false);
        }

        var moved = archive.Moved + next.Count;
        var draft = new RecordDraft(Archive.Schema, archive.Record)
            .With(Archive.MovedField, moved)
            .With(Archive.IsMovingField, moved < lines.Count ? true : Value.Missing);
        await records.PutAsync(draft).ConfigureAwait(false);
        return moved < lines.Count;
    }

    /// <returns>Null if there is nothing to do.</returns>
    private async ValueTask<Plan?> PlanAsync(UnitOfWork work)
    {
        var moving = work.SystemRecords.MatchAsync(Archive.Schema, Filter.Equal(Archive.IsMovingField, true));
        if (await moving.FirstOrDefaultAsync().ConfigureAwait(false) is { } unfinished)
        {
            return new Plan(new Archive(unfinished), [], 0);
        }

        var cutoff = work.Now - options.Value.ArchiveActivitiesAfter;
        var old = new Query(Activity.Schema, Filter.Compare(Activity.OccurredAtField, Comparator.Below, cutoff))
        {
            Order = Activity.Order,
        };
        var activities = new List<StoredRecord>();
        for (var cursor = ""; cursor is not null && !IsFull(activities);)
        {
            var page = await work.SystemRecords.PageAsync(old with { Cursor = cursor }).ConfigureAwait(false);
            activities.AddRange(page.Records);
            cursor = page.NextCursor;
        }

        return activities.Count == 0 ? null : new Plan(null, activities, TallyOf(work));

        static bool IsFull(List<StoredRecord> activities) =>
            activities.Count >= ActivitiesInAnArchive || activities.Sum(activity => activity.Json.Length) >= BytesInAnArchive;
    }

    private async Task StartAsync(Session session, Plan plan, CancellationToken cancellationToken)
    {
        var id = session.Engine.Ids.Next(Archive.Schema, session.Engine.Time.GetUtcNow());
        var name = Archive.BlobOf(session.WorkspaceName, id);
        var draft = new RecordDraft(Archive.Schema, id, isIdFresh: true)
            .With(Archive.NewestField, plan.Activities[0][Activity.OccurredAtField])
            .With(Archive.OldestField, plan.Activities[^1][Activity.OccurredAtField])
            .With(Archive.KeysField, Archive.KeysOf(plan.Activities))
            .With(Archive.LinesField, plan.Activities.Count)
            .With(Archive.MovedField, 0)
            .With(Archive.IsMovingField, true);

        await ArchiveFile.WriteAsync(blobs, name, plan.Activities, cancellationToken).ConfigureAwait(false);
        if (!await session.WriteAsync(CommitAsync, cancellationToken).ConfigureAwait(false))
        {
            await blobs.DeleteAsync(name, cancellationToken).ConfigureAwait(false);
        }

        async ValueTask<bool> CommitAsync(UnitOfWork work) =>
            TallyOf(work) == plan.Tally
            && await work.SystemRecords.PutAsync(draft).ConfigureAwait(false) is not null;
    }

    private async Task MoveAsync(Session session, Archive archive, CancellationToken cancellationToken)
    {
        var lines = await ArchiveFile.ReadAsync(blobs, session.WorkspaceName, archive, cancellationToken).ConfigureAwait(false);
        await session.WriteInStepsAsync(work => MoveSomeAsync(work.SystemRecords, archive.Record.Id, lines), cancellationToken)
            .ConfigureAwait(false);
    }

    /// <summary>Deletes the blobs of instances that died before their commit.</summary>
    private async Task DeleteStraysAsync(Session session, CancellationToken cancellationToken)
    {
        var cutoff = session.Engine.Time.GetUtcNow() - StrayGrace;
        var old = await blobs.ListAsync(Archive.FolderOf(session.WorkspaceName), cancellationToken)
            .Where(blob => blob.LastModified < cutoff).Select(blob => blob.Name)
            .ToListAsync(cancellationToken).ConfigureAwait(false);
        var known = await session.ReadAsync(
            work => work.SystemRecords.MatchAsync(Archive.Schema, Filter.All)
                .Select(archive => Archive.BlobOf(session.WorkspaceName, archive.Id)).ToListAsync(cancellationToken),
            cancellationToken).ConfigureAwait(false);
        foreach (var stray in old.Except(known))
        {
            await blobs.DeleteAsync(stray, cancellationToken).ConfigureAwait(false);
        }
    }

    /// <param name="Unfinished">An archive to go on with, if there is one.</param>
    /// <param name="Activities">Otherwise those for a new one, latest first.</param>
    /// <param name="Tally">What <see cref="TallyOf"/> gave when they were chosen.</param>
    private sealed record Plan(Archive? Unfinished, List<StoredRecord> Activities, long Tally);
}
