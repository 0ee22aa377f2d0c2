using Relate.Storage;

namespace Relate.Sync;

/// <summary>
/// One read of a workspace's head for all who wait on it in this instance. It costs nothing while nobody waits.
/// </summary>
internal sealed class HeadPoll(LogFollower follower, TimeProvider time)
{
    /// <summary>
    /// Under four storage calls a second, and well within a second for another instance's change to be noticed.
    /// </summary>
    public static readonly TimeSpan Interval = TimeSpan.FromMilliseconds(300);

    private readonly Lock gate = new();
    private Task? next;

    /// <summary>Waits for the next read. That begins after this call, so it is as good as a read of one's own.</summary>
    public Task NextAsync(CancellationToken cancellationToken)
    {
        lock (gate)
        {
            return (next ??= ReadLaterAsync()).WaitAsync(cancellationToken);
        }
    }

    private async Task ReadLaterAsync()
    {
        await Task.Delay(Interval, time).ConfigureAwait(ConfigureAwaitOptions.ForceYielding);
        lock (gate)
        {
            next = null;
        }

        await follower.RefreshAsync(new StorageCost(), CancellationToken.None).ConfigureAwait(false);
    }
}
