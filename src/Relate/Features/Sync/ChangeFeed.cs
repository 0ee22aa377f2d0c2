using System.Runtime.CompilerServices;
using Relate.Engine;
using Relate.Storage;

namespace Relate.Sync;

/// <summary>Gives pages of a workspace's changes, at once or when there are some.</summary>
/// <param name="time">Paces the polls and the waits.</param>
/// <param name="stopping">Ends every wait, so that none holds up a shutdown.</param>
internal sealed class ChangeFeed(TimeProvider time, CancellationToken stopping)
{
    private readonly ConditionalWeakTable<LogFollower, HeadPoll> polls = [];

    public bool IsStopping => stopping.IsCancellationRequested;

    public static ValueTask<FeedPage> ReadAsync(Session session, FeedQuery query, CancellationToken cancellationToken) =>
        session.ReadSnapshotAsync(work => FeedReader.ReadAsync(work, query, remembered: null), cancellationToken);

    /// <summary>
    /// Returns a page once there is news, or an empty one after <paramref name="wait"/>. A reader who is up to date
    /// makes no storage call of their own, and their access is checked again after every commit.
    /// </summary>
    public async ValueTask<FeedPage> WaitAsync(
        Session session, FeedQuery query, TimeSpan wait, CancellationToken cancellationToken)
    {
        var started = time.GetTimestamp();
        var follower = session.Workspace.Storage.Follower;
        var poll = polls.GetValue(follower, followed => new HeadPoll(followed, time));
        var at = follower.Current?.Position;
        FeedPage? page = null;
        if (at is null || query.Token?.Position.IsCaughtUpWith(at.Head.Sequence) is not true)
        {
            page = await session.ReadSnapshotAsync(ReadNextAsync, cancellationToken).ConfigureAwait(false);
        }

        while (page is null || !(page.HasNews || IsStopping || time.GetElapsedTime(started) >= wait))
        {
            session.Memory?.Release();
            await poll.NextAsync(cancellationToken).ConfigureAwait(false);
            if (page is null || follower.Current!.Position != at)
            {
                page = await session.ReadPolledSnapshotAsync(ReadNextAsync, cancellationToken).ConfigureAwait(false);
            }
        }

        return page;

        async ValueTask<FeedPage> ReadNextAsync(UnitOfWork work)
        {
            // A position keeps all later commits in memory, so let go of it first: this attempt may have to wait for memory.
            var remembered = at;
            at = null;
            var next = await FeedReader.ReadAsync(work, query with { Since = page?.Next ?? query.Since }, remembered)
                .ConfigureAwait(false);
            at = work.Transaction.Start;
            return next;
        }
    }
}
