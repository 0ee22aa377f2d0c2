using System.Collections.Concurrent;

namespace Relate.Events;

/// <summary>Runs a commit's due deliveries side by side, as far as <see cref="DeliverySlots"/> has room.</summary>
internal sealed class DeliveryPass(DeliverySlots slots, DeliveryRunner runner, HeldEvents held, TimeProvider time)
{
    private const int SlotsForASubscriber = 8;

    /// <summary>After this, a pass over a large commit starts no more deliveries, and leaves them to the next.</summary>
    private static readonly TimeSpan PassTime = TimeSpan.FromSeconds(10);

    /// <returns>The state of each delivery afterwards, or null for one that was put in <see cref="HeldEvents"/>.</returns>
    public async Task<List<LeaseState?>> RunAsync(IReadOnlyList<DeliveryJob> jobs, CancellationToken cancellationToken)
    {
        var now = time.GetUtcNow();
        var byDue = jobs.ToLookup(job => job.Lease?.Value.IsFreeAt(now) ?? true);
        var lanes = byDue[true].GroupBy(job => job.Delivery.Subscriber).Select(group => new Lane([.. group])).ToList();

        // Every subscriber gets a first slot before any gets a second.
        for (var round = 0; round < SlotsForASubscriber; round++)
        {
            foreach (var lane in lanes.Where(lane => lane.Jobs.Count > round))
            {
                if (slots.TryTake(lane.Message.Workspace, lane.Subscriber) is { } slot)
                {
                    lane.Slots.Add(slot);
                }
            }
        }

        await Task.WhenAll(lanes.Select(lane => RunAsync(lane, now + PassTime, cancellationToken))).ConfigureAwait(false);
        return [.. byDue[false].Select(job => job.Lease!.Value), .. lanes.SelectMany(lane => lane.States)];
    }

    private async Task RunAsync(Lane lane, DateTimeOffset closes, CancellationToken cancellationToken)
    {
        await Task.WhenAll(lane.Slots.Select(slot => Task.Run(() => UseAsync(slot), CancellationToken.None)))
            .ConfigureAwait(false);
        if (lane.IsHeld)
        {
            await held.HoldAsync(lane.Message, lane.Subscriber).ConfigureAwait(false);
        }
        else if (!lane.Jobs.IsEmpty)
        {
            var next = lane.Slots.Count > 0 ? closes : slots.NextTurn(lane.Message.Workspace, lane.Subscriber);
            lane.States.Add(new LeaseState(LeaseStatus.Released, "", next, Attempts: 0));
        }

        async Task UseAsync(IDisposable slot)
        {
            using (slot)
            {
                while (!lane.IsHeld && time.GetUtcNow() < closes && lane.Jobs.TryDequeue(out var job))
                {
                    var state = await runner.RunAsync(job, cancellationToken).ConfigureAwait(false);
                    lane.States.Add(state);
                    if (state is null)
                    {
                        lane.IsHeld = true;
                    }
                }
            }
        }
    }

    /// <summary>What one commit owes to one subscriber.</summary>
    private sealed class Lane(DeliveryJob[] jobs)
    {
        public EventMessage Message { get; } = jobs[0].Message;

        public string Subscriber { get; } = jobs[0].Delivery.Subscriber;

        public ConcurrentQueue<DeliveryJob> Jobs { get; } = new(jobs);

        public List<IDisposable> Slots { get; } = [];

        public ConcurrentBag<LeaseState?> States { get; } = [];

        public bool IsHeld { get; set; }
    }
}
