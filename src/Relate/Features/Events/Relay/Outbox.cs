using System.Collections.Concurrent;
using Relate.Engine;
using Relate.Storage;

namespace Relate.Events;

/// <summary>
/// The writer's side of delivery. It tags a transaction that something subscribes to, and before that commits, has the
/// workspace watched, so that the timer finds the events even if this instance dies with the commit.
/// </summary>
internal sealed class Outbox(
    IEnumerable<IChangeSubscribers> subscribers, PendingRelays pending, ITableStore store, TimeProvider time) : WriteStep
{
    /// <summary>A watch outlasts the writes that rely on it by far more than a commit may take.</summary>
    public static readonly TimeSpan WatchTime = TimeSpan.FromMinutes(5);
    private static readonly TimeSpan RenewAfter = TimeSpan.FromMinutes(1);

    private readonly IChangeSubscribers[] kinds = [.. subscribers];
    private readonly ConcurrentDictionary<string, (string Epoch, DateTimeOffset At)> watched = [];

    public override bool TellsApplication => true;

    public override async ValueTask BeforeCommitAsync(UnitOfWork work)
    {
        if (work.Transaction.Writes.Records == 0)
        {
            return;
        }

        foreach (var kind in kinds)
        {
            if (await kind.TagAsync(work).ConfigureAwait(false) is { } tag)
            {
                await PostAsync(work, kind.Tag, tag).ConfigureAwait(false);
            }
        }
    }

    /// <summary>Has a transaction delivered to one kind of subscriber once it has committed.</summary>
    public async ValueTask PostAsync(UnitOfWork work, string tag, string value)
    {
        work.Transaction.Tags[tag] = value;
        DeliveryTrace.Note(work.Transaction);
        work.FollowWith(session =>
        {
            pending.Note(session.WorkspaceName);
            return Task.CompletedTask;
        });

        var (workspace, epoch, now) = (work.WorkspaceName, work.Transaction.Start.Head.Epoch, time.GetUtcNow());
        if (!watched.TryGetValue(workspace, out var watch) || watch.Epoch != epoch || watch.At + RenewAfter <= now)
        {
            await Checkpoint.EnsureAsync(work.Session, work.Transaction.CancellationToken).ConfigureAwait(false);
            await WorkspaceMarks.Watches(store).MarkAsync([workspace], now + WatchTime).ConfigureAwait(false);
            watched[workspace] = (epoch, now);
        }
    }
}
