namespace Relate.Events;

/// <summary>
/// Shares out the deliveries that one instance runs at a time. Each workspace and subscriber may take only a part of the
/// slots that are still free, so slow ones always leave some for the others.
/// </summary>
/// <remarks>
/// Nothing waits here for a slot, because a waiting message would block the queue behind it. A message that gets no slot is
/// scheduled again, for the time that <see cref="NextTurn"/> gives.
/// </remarks>
internal sealed class DeliverySlots(TimeProvider time)
{
    public const int Total = 64;

    /// <summary>
    /// How many messages an instance should take at once. It is more than the slots, so that the queue keeps moving while
    /// all of them are taken. <c>maxConcurrentCalls</c> in host.json is the same figure for Service Bus.
    /// </summary>
    public const int MessagesAtOnce = Total + 16;

    /// <summary>The last free slots go only to subscribers that hold none.</summary>
    private const int Reserved = 16;

    private static readonly TimeSpan ShortestWait = TimeSpan.FromMilliseconds(100);
    private static readonly TimeSpan LongestWait = TimeSpan.FromMinutes(10);

    private readonly Lock gate = new();

    /// <summary>Oldest first.</summary>
    private readonly List<Slot> taken = [];

    /// <summary>The last turn given to each group of slots that a message is waiting for.</summary>
    private readonly Dictionary<Group, DateTimeOffset> lastTurns = [];

    /// <summary>
    /// On an idle instance, one subscriber gets up to 16 slots and one workspace up to 32. Those who come later get fewer.
    /// </summary>
    /// <returns>The slot, which disposing gives back, or null if the subscriber has its share.</returns>
    public IDisposable? TryTake(string workspace, string subscriber)
    {
        lock (gate)
        {
            var room = Total - taken.Count - taken.Count(new Group(workspace).Has);
            var own = taken.Count(new Group(workspace, subscriber).Has);
            if (room <= (own == 0 ? 0 : Reserved + own))
            {
                return null;
            }

            taken.Add(new Slot(this, workspace, subscriber, time.GetUtcNow()));
            return taken[^1];
        }
    }

    /// <summary>
    /// When a message that got no slot should come back. Turns are spaced by how fast the slots in its way come free: behind
    /// 16 calls that have lasted 8 seconds, one message comes back every half second.
    /// </summary>
    public DateTimeOffset NextTurn(string workspace, string subscriber)
    {
        lock (gate)
        {
            var now = time.GetUtcNow();
            if (Group.Around(workspace, subscriber).FirstOrDefault(group => taken.Exists(group.Has)) is not { } inTheWay)
            {
                return now;
            }

            var slots = taken.FindAll(inTheWay.Has);
            var spacing = (now - slots[slots.Count / 2].TakenAt) / slots.Count;
            var turn = new[] { lastTurns.GetValueOrDefault(inTheWay), now + ShortestWait }.Max() + spacing;
            if (turn > now + LongestWait)
            {
                // The subscriber may speed up, so a long backlog is spread over a bounded time.
                return now + (LongestWait * (1 + Random.Shared.NextDouble()) / 2);
            }

            return lastTurns[inTheWay] = turn;
        }
    }

    private void GiveBack(Slot slot)
    {
        lock (gate)
        {
            taken.Remove(slot);
            foreach (var group in Group.Around(slot.Workspace, slot.Subscriber).Where(group => !taken.Exists(group.Has)))
            {
                lastTurns.Remove(group);
            }
        }
    }

    /// <summary>The slots of a subscriber, of a workspace, or of the whole instance.</summary>
    private sealed record Group(string? Workspace = null, string? Subscriber = null)
    {
        /// <summary>Narrowest first.</summary>
        public static Group[] Around(string workspace, string subscriber) => [new(workspace, subscriber), new(workspace), new()];

        public bool Has(Slot slot) =>
            (Workspace is null || Workspace == slot.Workspace) && (Subscriber is null || Subscriber == slot.Subscriber);
    }

    private sealed class Slot(DeliverySlots owner, string workspace, string subscriber, DateTimeOffset takenAt) : IDisposable
    {
        public string Workspace => workspace;

        public string Subscriber => subscriber;

        public DateTimeOffset TakenAt => takenAt;

        public void Dispose() => owner.GiveBack(this);
    }
}
