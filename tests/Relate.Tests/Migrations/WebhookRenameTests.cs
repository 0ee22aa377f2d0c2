using System.Text.Json;
using Microsoft.Extensions.DependencyInjection;
using Relate.Tests.Events;
using Relate.Webhooks;

namespace Relate.Tests.Migrations;

public sealed class WebhookRenameTests : IAsyncLifetime
{
    private const string Attributes = "{ 'attributes': { 'name': 'text', 'pin': { 'type': 'text', 'writeOnly': true } } }";
    private const string Lead = $"'lead': {Attributes}";
    private const string Client = $"'client': {Attributes}";

    private WebhookTarget target = null!;
    private EventBench bench = null!;

    public async ValueTask InitializeAsync()
    {
        target = await WebhookTarget.StartAsync();
        bench = await EventBench.StartAsync(
            relate => relate.Services.Configure<WebhookOptions>(options => options.AllowedHosts.Add(target.Url.Host)));
    }

    public async ValueTask DisposeAsync()
    {
        await bench.DisposeAsync();
        await target.DisposeAsync();
    }

    [Fact]
    public async Task A_webhook_follows_a_renamed_object_and_still_gets_the_events_that_were_waiting()
    {
        var app = await SubscribedAsync(Lead);
        await app.Db.Set("lead").CreateAsync(new() { ["name"] = "Before" });
        var next = Renaming();

        await next.Db.MigrateAsync();
        await next.Db.Set("client").CreateAsync(new() { ["name"] = "After" });
        await next.DeliverAsync();

        Assert.Equal(["client.created", "lead.created"], target.Calls.Select(call => call["type"]).Order());
    }

    [Fact]
    public async Task An_event_that_waited_across_a_rename_still_leaves_out_what_is_write_only()
    {
        var app = await SubscribedAsync(Lead);
        await app.Db.Set("lead").CreateAsync(new() { ["name"] = "Before", ["pin"] = "hush" });
        var next = Renaming();

        await next.Db.MigrateAsync();
        await next.DeliverAsync();

        var body = Assert.Single(target.Calls).Text;
        Assert.Contains("Before", body);
        Assert.DoesNotContain("hush", body);
    }

    [Fact]
    public async Task A_merge_never_makes_a_webhook_send_out_more()
    {
        var app = await SubscribedAsync($"{Lead}, {Client}");
        await app.Db.Set("client").CreateAsync(new() { ["name"] = "Private" });

        var error = await Assert.ThrowsAsync<InvalidSchemaException>(() => Renaming().Db.MigrateAsync());

        Assert.Contains("First subscribe the webhook to client.created", error.Message);
    }

    private Instance Renaming() => bench.NewInstance(
        relate => relate.AddSteps("{'op':'renameObject','object':'lead','to':'client'}"), Deployments.Objects(Client));

    private async Task<Instance> SubscribedAsync(string objects)
    {
        var app = bench.NewInstance(schema: Deployments.Objects(objects));
        var (subscription, secret) = (JsonElement.Parse(target.Subscription("lead.created")), StandardScheme.NewSecret());
        await app.Db.Session.WriteAsync(
            work => new OutgoingWebhookStore(work, app.Get<TargetGuard>()).CreateAsync(subscription, secret), default);
        return app;
    }
}
