using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Options;

namespace Relate.Events;

/// <summary>
/// Delivers events in a program that has no host, such as a script that calls <c>BuildServiceProvider</c>. Nothing runs in
/// its background and it may exit after any write, so the write itself runs the hooks before it returns.
/// </summary>
/// <remarks>The relay and the queue are looked up late, because they need the engine, which needs the hooks.</remarks>
internal sealed partial class HostlessDelivery(
    PendingRelays pending,
    IServiceProvider services,
    TimeProvider time,
    IOptions<EventOptions> options,
    ILogger<HostlessDelivery> logger) : IDisposable
{
    /// <summary>After this, a write starts on no more messages. It may find a long queue that others have filled.</summary>
    private static readonly TimeSpan Shift = TimeSpan.FromMinutes(1);

    private readonly AsyncLocal<bool> isDelivering = new();
    private readonly SemaphoreSlim turn = new(1);
    private int hasWarned;

    /// <summary>False where a worker or a timer delivers, and in a tool that lacks the application's hooks.</summary>
    public bool IsNeeded => !pending.HasWorker && options.Value is { HasOwnTimer: false, AssumesHooks: false };

    public async Task DeliverAsync(string workspace)
    {
        pending.Note(workspace);
        if (services.GetService<IHostApplicationLifetime>() is not null)
        {
            if (Interlocked.Exchange(ref hasWarned, 1) == 0)
            {
                LogHostNotStarted();
            }
        }
        else if (!isDelivering.Value)
        {
            // A hook's own writes are only noted, and the write that ran the hook delivers them in its next round.
            isDelivering.Value = true;
            await DeliverNotedAsync().ConfigureAwait(false);
        }
    }

    public void Dispose() => turn.Dispose();

    private async Task DeliverNotedAsync()
    {
        var (relay, pump) = (services.GetRequiredService<Relay>(), services.GetRequiredService<QueuePump>());
        await turn.WaitAsync().ConfigureAwait(false);
        try
        {
            var until = time.GetUtcNow() + Shift;
            while (await pending.RunRoundAsync(name => relay.StepAsync(name, CancellationToken.None)).ConfigureAwait(false))
            {
                await pump.DrainInTurnAsync(until, CancellationToken.None).ConfigureAwait(false);
            }
        }
        finally
        {
            turn.Release();
        }
    }

    [LoggerMessage(
        LogLevel.Warning, "After-hooks are waiting for the host to start. If nothing starts it, call its RunAsync.")]
    private partial void LogHostNotStarted();
}
