using System.Runtime.CompilerServices;
using Relate.Engine;
using Relate.Storage;

namespace Relate.Sync;

/// <summary>Gives pages of a workspace's changes, at once or when there are some.</summary>
/// <param name="time">Paces the polls and the waits.</param>
/// <param name="stopping">Ends every wait, so that none holds up a shutdown.</param>
internal sealed class ChangeFeed(TimeProvider time, CancellationToken stopping)
{
    private readonly ConditionalWeakTable<Workspace, HeadPoll> polls = [];

    public bool IsStopping => stopping.IsCancellationRequested;

    public static ValueTask<FeedPage> ReadAsync(Session session, FeedQuery query, CancellationToken cancellationToken) =>
        WithMemoryAsync(session, () => ReadLatestAsync(session, query, cancellationToken), cancellationToken);

    /// <summary>
    /// Returns a page once there is news, or an empty one after <paramref name="wait"/>. A reader who is up to date
    /// makes no storage call of their own, and their access is checked again after every commit.
    /// </summary>
    public ValueTask<FeedPage> WaitAsync(Session session, FeedQuery query, TimeSpan wait, CancellationToken cancellationToken)
    {
        var started = time.GetTimestamp();
        return WithMemoryAsync(session, () => PollAsync(session, query, started, wait, cancellationToken), cancellationToken);
    }

    /// <summary>The wait for memory is out here because a position keeps every later commit in memory while it is held.</summary>
    private static async ValueTask<FeedPage> WithMemoryAsync(
        Session session, Func<ValueTask<FeedPage>> read, CancellationToken cancellationToken)
    {
        while (true)
        {
            try
            {
                return await read().ConfigureAwait(false);
            }
            catch (ShareOutgrownException outgrown) when (session.Memory is { } memory)
            {
                await memory.CoverAsync(outgrown.Bytes, cancellationToken).ConfigureAwait(false);
            }
        }
    }

    private static async ValueTask<FeedPage> ReadLatestAsync(
        Session session, FeedQuery query, CancellationToken cancellationToken)
    {
        var head = await session.Workspace.Storage.Follower.RefreshAsync(session.Cost, cancellationToken).ConfigureAwait(false);
        return await ReadAtAsync(session, query, head.Position, remembered: null, cancellationToken).ConfigureAwait(false);
    }

    private async ValueTask<FeedPage> PollAsync(
        Session session, FeedQuery query, long started, TimeSpan wait, CancellationToken cancellationToken)
    {
        var storage = session.Workspace.Storage;
        var poll = polls.GetValue(storage, workspace => new HeadPoll(workspace.Follower, time));
        var at = storage.Follower.Current?.Position;
        FeedPage? page = null;
        if (at is null || query.Token?.Position.IsCaughtUpWith(at.Head.Sequence) is not true)
        {
            page = await ReadLatestAsync(session, query, cancellationToken).ConfigureAwait(false);
        }

        while (page is null || !(page.HasNews || IsStopping || time.GetElapsedTime(started) >= wait))
        {
            session.Memory?.Release();
            var latest = (await poll.NextAsync(cancellationToken).ConfigureAwait(false)).Position;
            if (page is null || latest != at)
            {
                var rest = query with { Since = page?.Next ?? query.Since };
                page = await ReadAtAsync(session, rest, latest, at, cancellationToken).ConfigureAwait(false);
                at = latest;
            }
        }

        return page;
    }

    private static ValueTask<FeedPage> ReadAtAsync(
        Session session, FeedQuery query, LogPosition position, LogPosition? remembered, CancellationToken cancellationToken) =>
        session.ReadAtAsync(position, work => FeedReader.ReadAsync(work, query, remembered), cancellationToken);
}
