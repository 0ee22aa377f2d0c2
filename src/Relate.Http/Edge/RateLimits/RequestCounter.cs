namespace Relate.Http;

/// <summary>
/// Counts requests by name in fixed windows. The framework's limiters cannot take a request back, say when their window
/// ends, or bound how many names they hold.
/// </summary>
internal sealed class RequestCounter(TimeSpan window, TimeProvider time)
{
    /// <summary>Beyond this, new names share one count, so that a flood of them cannot fill the memory.</summary>
    private const int MaxNames = 100_000;
    private const string Overflow = "";

    private readonly Lock gate = new();
    private Dictionary<string, int> current = [];
    private Dictionary<string, int> previous = [];
    private long startedAt = time.GetTimestamp();

    /// <summary>Whether the name was counted in this window or the one before.</summary>
    public bool Knows(string name)
    {
        lock (gate)
        {
            return current.ContainsKey(name) || previous.ContainsKey(name);
        }
    }

    /// <returns>The name's count with this request, and the time until it starts again.</returns>
    public (int Count, TimeSpan Left) Add(string name)
    {
        lock (gate)
        {
            var elapsed = time.GetElapsedTime(startedAt);
            if (elapsed >= window)
            {
                (previous, current, startedAt, elapsed) = (current, [], time.GetTimestamp(), TimeSpan.Zero);
            }

            var slot = current.Count < MaxNames || current.ContainsKey(name) ? name : Overflow;
            return (current[slot] = current.GetValueOrDefault(slot) + 1, window - elapsed);
        }
    }

    public void TakeBack(string name)
    {
        lock (gate)
        {
            if (current.GetValueOrDefault(name) > 0)
            {
                current[name]--;
            }
        }
    }
}
