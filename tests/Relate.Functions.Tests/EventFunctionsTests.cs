using Relate.AzureServices;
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
    public async Task A_broker_that_is_down_fails_no_write_and_the_timer_delivers()
    {
        await using var broker = new AmqpListener { IsDown = true };
        await using var target = await WebhookTarget.StartAsync();
        await using var app = await BrokeredApp.StartAsync(broker.ConnectionString);
        await app.Api.CreateAsync("/admin/webhooks", target.Subscription("*"));

        await app.Api.CreateAsync("/deals", Deal);
        await app.Host.FireTimerAsync(nameof(EventFunctions.RelateSweep));
        await app.Host.FireTimerAsync(nameof(EventFunctions.RelateSweep));

        Assert.Single(target.Calls);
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

    private sealed class BrokeredApp(string? connection) : FunctionApp(Deployed, open: true)
    {
        public static async Task<BrokeredApp> StartAsync(string? connection)
        {
            var app = new BrokeredApp(connection);
            await app.InitializeAsync();
            return app;
        }

        internal override FunctionsHostOptions Options()
        {
            var options = base.Options();
            options.Settings[ServiceBusSettings.Connection] = connection;
            return options;
        }
    }
}
