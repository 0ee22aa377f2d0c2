using System.Collections.Concurrent;
using Relate.Engine;
using Relate.Storage;

namespace Relate.Events;

/// <summary>
/// Tags a transaction in the log if a hook or webhook subscribes to it. Before the commit it also puts a "watch" on the
/// workspace: a mark that tells <see cref="Sweeper"/> to look there, in case this instance dies before it sends the events.
/// </summary>
internal sealed class Outbox(
    IEnumerable<IChangeSubscribers> subscribers, PendingRelays pending, ITableStore store, TimeProvider time) : WriteStep
{
    /// <summary>How long a watch lasts. Writes renew it each minute, which leaves four for the slowest commit.</summary>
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
