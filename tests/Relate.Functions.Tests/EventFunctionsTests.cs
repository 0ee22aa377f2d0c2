using System.Text.Json.Nodes;
using Microsoft.Extensions.Time.Testing;
using Relate.AzureServices;
using Relate.Events;
using Relate.Functions.Tests.Broker;
using Relate.Functions.Tests.StandIn;

namespace Relate.Functions.Tests;

public sealed class EventFunctionsTests
{
    private const string Deal = """{"title":"Pilot"}""";

    [Fact]
    public async Task The_client_sends_batches_and_schedules_messages()
    {
        await using var broker = TestBroker.Start();
        await using var queue = new ServiceBusQueue(broker.ConnectionString);
        var due = DateTimeOffset.FromUnixTimeSeconds(DateTimeOffset.UtcNow.ToUnixTimeSeconds() + 1);

        await queue.SendAsync(["a", "Zoë"], dueAt: null, default);
        await queue.SendAsync(["later"], due, default);

        BrokerMessage[] received = [await broker.ReceiveAsync(), await broker.ReceiveAsync(), await broker.ReceiveAsync()];
        Assert.Equal([new("a", null), new("Zoë", null), new("later", due)], received);
    }

    [Fact]
    public async Task What_one_worker_sends_another_delivers_with_a_scheduled_retry_and_only_once()
    {
        await using var broker = TestBroker.Start();
        await using var target = await WebhookTarget.StartAsync();
        await using var app = await BrokeredApp.StartAsync(broker.ConnectionString);
        await using var consumer = await FunctionsHost.StartAsync(app.Options());
        await app.Api.CreateAsync("/admin/webhooks", target.Subscription("deal.created"));
        await app.Api.CreateAsync("/people", """{"email":"ada@example.com"}""");
        var id = await app.Api.CreateAsync("/deals", Deal);

        target.Status = 503;
        var first = await broker.ReceiveAsync();
        await consumer.DeliverAsync(nameof(EventFunctions.RelateEvents), first.Body);
        target.Status = 200;
        var retry = await broker.ReceiveAsync();
        await consumer.DeliverAsync(nameof(EventFunctions.RelateEvents), retry.Body);
        await consumer.DeliverAsync(nameof(EventFunctions.RelateEvents), retry.Body, deliveryCount: 2);
        await consumer.DeliverAsync(nameof(EventFunctions.RelateEvents), "nonsense");

        Assert.Null(first.DueAt);
        Assert.NotNull(retry.DueAt);
        Assert.Equal([(503, id), (200, id)], target.Calls.Select(call => (call.Status, call["data.id"])));
        Assert.Equal(["nonsense"], (await app.Api.MustAsync("GET /admin/events/failed")).Pick("message"));
    }

    [Fact]
    public async Task A_broker_that_is_down_fails_no_write_and_its_events_do_not_wait_for_the_timer()
    {
        await using var broker = new AmqpListener { IsDown = true };
        await using var target = await WebhookTarget.StartAsync();
        await using var app = await BrokeredApp.StartAsync(broker.ConnectionString);
        await app.Api.CreateAsync("/admin/webhooks", target.Subscription("*"));

        await app.Api.CreateAsync("/deals", Deal);

        await Eventually.TrueAsync(() => !target.Calls.IsEmpty);
        await app.Host.FireTimerAsync(nameof(EventFunctions.RelateSweep));
        Assert.Single(target.Calls);
    }

    [Fact]
    public async Task The_timer_lists_dead_letters_as_failed_events_which_can_be_replayed()
    {
        await using var broker = new AmqpListener();
        await using var target = await WebhookTarget.StartAsync();
        await using var app = await BrokeredApp.StartAsync(broker.ConnectionString);
        await app.Api.CreateAsync("/admin/webhooks", target.Subscription("*"));
        var id = await app.Api.CreateAsync("/deals", Deal);
        broker.DeadLetters.Add((await broker.ReceiveAsync()).Body, "MaxDeliveryCountExceeded");

        await Eventually.TrueAsync(async () =>
        {
            await app.Host.FireTimerAsync(nameof(EventFunctions.RelateSweep));
            return broker.DeadLetters.Completed == 1;
        });

        var failed = await app.Api.MustAsync("GET /admin/events/failed");
        Assert.Equal([id], failed.Pick("subject"));
        Assert.Contains("MaxDeliveryCountExceeded", failed["0.error"]);
        await app.Api.MustAsync($"POST /admin/events/failed/{failed["0.id"]}/replay");
        await app.Host.DeliverAsync(nameof(EventFunctions.RelateEvents), (await broker.ReceiveAsync()).Body);
        Assert.Equal(id, Assert.Single(target.Calls)["data.id"]);
    }

    [Fact]
    public async Task A_dead_letter_that_cannot_be_kept_stays_with_the_broker()
    {
        await using var broker = new AmqpListener();
        await using var queue = new ServiceBusQueue(broker.ConnectionString);
        broker.DeadLetters.Add("a", "TTLExpiredException");
        var offered = new List<string>();

        await Assert.ThrowsAsync<StoreUnavailableException>(() => queue.TakeDeadLettersAsync(
            (body, _, _) =>
            {
                offered.Add(body);
                throw new StoreUnavailableException();
            },
            default));

        Assert.Equal(["a"], offered);
        Assert.Equal(0, broker.DeadLetters.Completed);
    }

    [Fact]
    public async Task A_silent_target_keeps_only_its_share_of_the_invocations_and_the_rest_are_scheduled_again()
    {
        await using var broker = TestBroker.Start();
        await using var target = await WebhookTarget.StartAsync();
        await using var app = await BrokeredApp.StartAsync(broker.ConnectionString, ("Relate__Webhooks__Timeout", "00:02:00"));
        await app.Api.CreateAsync("/admin/webhooks", target.Subscription("*"));
        target.Hangs = true;
        var messages = new HashSet<string>();
        while (messages.Count < 20)
        {
            await app.Api.CreateAsync("/deals", Deal);
            messages.Add((await broker.ReceiveAsync()).Body);
        }

        var invocations = messages.Select(body => app.Host.DeliverAsync(nameof(EventFunctions.RelateEvents), body)).ToList();

        await Eventually.TrueAsync(
            () => target.Calls.Count == 16 && invocations.Count(call => call.IsCompletedSuccessfully) == 4);
        Assert.NotNull((await broker.ReceiveAsync()).DueAt);
    }

    [Fact]
    public async Task The_last_invocation_to_end_waits_until_the_events_are_on_the_queue()
    {
        var pending = new PendingRelays();
        var middleware = new RelayMiddleware(pending, new FakeTimeProvider());
        var sent = new TaskCompletionSource<bool>();
        pending.Note("default");
        Task? overlapped = null;

        var last = middleware.Invoke(null!, context => overlapped = middleware.Invoke(context, _ => Task.CompletedTask));
        var round = pending.RunRoundAsync(_ => sent.Task);

        Assert.Equal((true, false), (overlapped!.IsCompleted, last.IsCompleted));
        sent.SetResult(false);
        await Task.WhenAll(round, last);
    }

    [Fact]
    public void The_host_takes_more_messages_than_there_are_slots_and_replaces_a_dead_timer_in_half_a_minute()
    {
        var host = JsonNode.Parse(File.ReadAllText(Path.Join(Repository.Root, "host.json")))!;

        Assert.Equal(DeliverySlots.MessagesAtOnce, (int)host["extensions"]!["serviceBus"]!["maxConcurrentCalls"]!);
        Assert.Equal("00:00:15", (string?)host["singleton"]!["listenerLockPeriod"]);
        Assert.Equal("00:00:15", (string?)host["singleton"]!["listenerLockRecoveryPollingInterval"]);
    }

    [Fact]
    public async Task Without_Service_Bus_the_worker_delivers_from_the_stored_queue()
    {
        await using var target = await WebhookTarget.StartAsync();
        await using var app = await BrokeredApp.StartAsync(connection: null);
        await app.Api.CreateAsync("/admin/webhooks", target.Subscription("*"));

        await app.Api.CreateAsync("/deals", Deal);

        await Eventually.TrueAsync(() => target.Calls.Count == 1);
    }

    private sealed class BrokeredApp(string? connection, (string Key, string Value)[] settings)
        : FunctionApp(Deployed, open: true)
    {
        public static async Task<BrokeredApp> StartAsync(string? connection, params (string Key, string Value)[] settings)
        {
            var app = new BrokeredApp(connection, settings);
            await app.InitializeAsync();
            return app;
        }

        internal override FunctionsHostOptions Options()
        {
            var options = base.Options();
            options.Settings[ServiceBusSettings.Connection] = connection;
            Array.ForEach(settings, setting => options.Settings[setting.Key] = setting.Value);
            return options;
        }
    }
}
