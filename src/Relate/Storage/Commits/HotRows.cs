using System.Diagnostics;

namespace Relate.Storage;

/// <summary>
/// Lets transactions that all change one row, such as a counter, share a commit. Left to race, only one of them could commit at
/// a time. Here they wait in a line for that row, and those who are waiting run one after another as a <see cref="Chain"/>.
/// The line is only for speed: the committer checks a chain's reads as it does any transaction's.
/// </summary>
internal sealed class HotRows(Committer committer)
{
    /// <summary>After this long a chain takes no more members, so that it ends within a turn's lease.</summary>
    private static readonly TimeSpan LongestGathering = TurnTaking.ShortLease / 2;

    private readonly Lock gate = new();

    /// <summary>By the row's key. A line is here exactly while its loop runs.</summary>
    private readonly Dictionary<string, Queue<Place>> lines = [];

    public void Join(string key, Place place)
    {
        lock (gate)
        {
            if (lines.TryGetValue(key, out var line))
            {
                line.Enqueue(place);
                return;
            }

            lines[key] = new Queue<Place>([place]);
        }

        // The loop serves many callers, so it must not run in the execution context of the first.
        ThreadPool.UnsafeQueueUserWorkItem(row => _ = RunAsync(row), key, preferLocal: false);
    }

    private async Task RunAsync(string key)
    {
        while (TakeFirstOrStop(key) is { } first)
        {
            var chain = new Chain();
            try
            {
                await CommitAsync(key, first, chain).ConfigureAwait(false);
            }
            catch (Exception error)
            {
                first.Turn.Fail(error);
                chain.Fail(error);
            }
        }
    }

    private async Task CommitAsync(string key, Place first, Chain chain)
    {
        using var turn = first.HoldsOthers && !first.Turn.HasEnded
            ? await committer.TakeTurnAsync(first.Took, first.Turn.HoldsOtherInstances, default).ConfigureAwait(false)
            : null;

        var started = Stopwatch.GetTimestamp();
        for (var place = first; place is not null; place = TakeNext(key, IsWelcome))
        {
            // A place that hands in nothing may have outstayed its lease and still be reading the chain, so none may follow it.
            place.Chain = chain;
            if (await place.Turn.GrantAsync().ConfigureAwait(false) is not { } request)
            {
                break;
            }

            if (!chain.Admits(request))
            {
                request.Complete(committed: false);
                break;
            }

            chain.Add(request);
        }

        var whole = chain.IsEmpty ? null : chain.ToRequest();
        var committed = whole is not null && await committer.CommitAsync(whole, turn).ConfigureAwait(false);
        chain.Complete(committed, whole is { GoesAlone: true });

        bool IsWelcome(Place next) =>
            (turn is not null || !next.HoldsOthers)
            && Stopwatch.GetElapsedTime(started) < LongestGathering
            && chain.Admits(next.LastRun);
    }

    private Place? TakeFirstOrStop(string key)
    {
        lock (gate)
        {
            if (!lines[key].TryDequeue(out var first))
            {
                lines.Remove(key);
            }

            return first;
        }
    }

    /// <summary>Only the line's own loop takes from it, so its first place stays first between the two locks.</summary>
    private Place? TakeNext(string key, Func<Place, bool> isWelcome)
    {
        Place? next;
        lock (gate)
        {
            lines[key].TryPeek(out next);
        }

        return next is not null && isWelcome(next) ? TakeFirstOrStop(key) : null;
    }

    /// <summary>A transaction's place in a line.</summary>
    /// <param name="LastRun">What it wrote when it last ran, which tells whether a chain is likely to have room for it.</param>
    /// <param name="Took">How long it takes to run.</param>
    /// <param name="Turn">The time in which it runs and hands in what it wrote.</param>
    /// <param name="HoldsOthers">True if it has met so many conflicts that other commits must wait while its chain runs.</param>
    internal sealed record Place(CommitRequest LastRun, TimeSpan Took, Turn Turn, bool HoldsOthers)
    {
        /// <summary>Set before the turn is granted.</summary>
        public Chain? Chain { get; set; }
    }
}
