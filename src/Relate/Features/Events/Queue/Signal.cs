using System.Threading.Channels;

namespace Relate.Events;

/// <summary>Wakes one waiting loop. If none is waiting, the next wait ends at once.</summary>
internal sealed class Signal
{
    private readonly Channel<bool> raised = Channel.CreateBounded<bool>(1);

    public void Raise() => raised.Writer.TryWrite(true);

    public async ValueTask WaitAsync(CancellationToken cancellationToken) =>
        await raised.Reader.ReadAsync(cancellationToken).ConfigureAwait(false);

    public async ValueTask WaitAsync(TimeSpan atMost, TimeProvider time, CancellationToken cancellationToken)
    {
        using var alarm = time.CreateTimer(_ => Raise(), null, atMost, Timeout.InfiniteTimeSpan);
        await WaitAsync(cancellationToken).ConfigureAwait(false);
    }
}
