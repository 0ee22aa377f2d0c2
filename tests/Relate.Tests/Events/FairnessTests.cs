using Microsoft.Extensions.Time.Testing;
using Relate.Events;

namespace Relate.Tests.Events;

public sealed class FairnessTests
{
    private readonly FakeTimeProvider time = new();
    private readonly Journal seen = new();

    [Fact]
    public async Task A_subscriber_that_never_answers_holds_up_no_other_and_its_backlog_follows_without_using_up_tries()
    {
        await using var bench = await EventBench.StartAsync();
        var (app, answer) = (bench.NewInstance(), new TaskCompletionSource());
        var (calls, backlog) = (0, DeliverySlots.MessagesAtOnce + 20);
        app.Hooks.For<Person>().OnCreated("prompt", (_, _) => seen.NoteAsync("prompt"));
        app.Hooks.For<Deal>().OnCreated("silent", async (e, _) =>
        {
            Interlocked.Increment(ref calls);
            await answer.Task;
            await seen.NoteAsync($"try {e.Attempt}");
        });
        for (var count = 0; count < backlog; count++)
        {
            await app.NewDealAsync();
        }

        await app.Get<Sweeper>().RelayAsync(default);
        bench.Time.Advance(TimeSpan.FromSeconds(1));
        await app.Db.Set<Person>().CreateAsync(new());
        var delivery = app.DeliverAsync();

        await Eventually.TrueAsync(() => seen.Contains("prompt") && calls >= 16);
        Assert.Equal(16, calls);
        answer.SetResult();
        await delivery;
        await Eventually.TrueAsync(async () =>
        {
            bench.Time.Advance(TimeSpan.FromSeconds(1));
            await app.DeliverAsync();
            return seen.Count > backlog;
        });
        Assert.Equal((backlog, backlog), (calls, seen.Count(entry => entry == "try 1")));
    }

    [Fact]
    public async Task Within_one_large_commit_a_silent_subscriber_holds_up_no_other()
    {
        await using var bench = await EventBench.StartAsync();
        var (app, answer) = (bench.NewInstance(), new TaskCompletionSource());
        app.Hooks.For<Person>().OnCreated("silent", (_, _) => answer.Task);
        app.Hooks.For<Person>().OnCreated("prompt", (e, _) => seen.NoteAsync(e.Id));
        await app.Db.BatchAsync(batch => Enumerable.Range(0, 40).ToList().ForEach(_ => batch.Set<Person>().Create(new())));

        var delivery = app.DeliverAsync();

        await Eventually.TrueAsync(() => seen.Count == 40);
        answer.SetResult();
        await delivery;
    }

    [Fact]
    public void A_workspace_gets_half_the_slots_however_many_subscribers_it_has()
    {
        var slots = new DeliverySlots(time);

        var taken = Enumerable.Range(0, 100).Sum(number => TakeAll(slots, "greedy", $"webhook:{number}").Count);

        Assert.Equal(DeliverySlots.Total / 2, taken);
        Assert.NotEmpty(TakeAll(slots, "other", "webhook:0"));
    }

    [Fact]
    public void Twenty_workspaces_that_take_all_they_can_leave_a_slot_for_the_next_and_get_theirs_again()
    {
        var slots = new DeliverySlots(time);

        var shares = Enumerable.Range(0, 20).Select(number => TakeAll(slots, $"w{number}", "hook:slow")).ToList();

        Assert.All(shares, Assert.NotEmpty);
        Assert.NotNull(slots.TryTake("next", "hook:slow"));
        shares.ForEach(share => share.ForEach(slot => slot.Dispose()));
        Assert.Equal(16, TakeAll(slots, "w19", "hook:slow").Count);
    }

    [Fact]
    public void Turns_are_spaced_by_how_long_the_calls_in_the_way_have_lasted_and_end_within_ten_minutes()
    {
        var slots = new DeliverySlots(time);
        TakeAll(slots, "acme", "hook:slow");
        time.Advance(TimeSpan.FromSeconds(8));

        var waits = Enumerable.Range(0, 5000).Select(_ => slots.NextTurn("acme", "hook:slow") - time.GetUtcNow()).ToList();

        Assert.Equal([600, 1100, 1600], waits.Take(3).Select(wait => wait.TotalMilliseconds));
        Assert.InRange(waits.Max(), TimeSpan.FromMinutes(9), TimeSpan.FromMinutes(10));
    }

    private static List<IDisposable> TakeAll(DeliverySlots slots, string workspace, string subscriber) =>
        [.. Enumerable.Range(0, DeliverySlots.Total).Select(_ => slots.TryTake(workspace, subscriber)).OfType<IDisposable>()];
}
