using System.Text.Json;
using Microsoft.Extensions.DependencyInjection;
using Relate.Events;
using Relate.Storage;
using Relate.Tests.Events;
using Relate.Webhooks;

namespace Relate.Tests.Webhooks;

public sealed class FailingTargetTests : IAsyncLifetime
{
    private WebhookTarget target = null!;
    private EventBench bench = null!;
    private Instance app = null!;
    private string id = "";

    private string Subscriber => OutgoingWebhook.SubscriberOf(id);

    private int Taken => target.Calls.Count(call => call.Status == 200);

    public async ValueTask InitializeAsync()
    {
        target = await WebhookTarget.StartAsync();
        bench = await EventBench.StartAsync(relate => relate.Services
            .Configure<WebhookOptions>(options => options.AllowedHosts.Add(target.Url.Host))
            .Configure<EventOptions>(options => (options.MaxAttempts, options.PauseWebhookAfter) = (3, TimeSpan.FromHours(1))));
        app = bench.NewInstance();
        var subscription = JsonElement.Parse(target.Subscription("*"));
        var secret = StandardScheme.NewSecret();
        id = (await app.Db.Session.WriteAsync(work => Store(work).CreateAsync(subscription, secret), default)).Id;
    }

    public async ValueTask DisposeAsync()
    {
        await bench.DisposeAsync();
        await target.DisposeAsync();
    }

    [Theory]
    [InlineData(429, false)]
    [InlineData(503, true)]
    public async Task No_instance_calls_a_target_until_its_Retry_After_is_over(int status, bool asDate)
    {
        target.Status = status;
        target.RetryAfter = asDate ? DateTimeOffset.UtcNow.AddMinutes(20).ToString("R") : "1200";
        await WriteAsync(1);
        (target.Status, app) = (200, bench.NewInstance());

        await WriteAsync(2);
        await PassAsync(minutes: 15);
        Assert.Single(target.Calls);

        await PassAsync(minutes: 6);
        Assert.Equal((4, 3), (target.Calls.Count, Taken));
        Assert.Null(await StateAsync());
    }

    [Theory]
    [InlineData("soon", 1)]
    [InlineData("-5", 1)]
    [InlineData("Mon, 01 Jan 2001 00:00:00 GMT", 1)]
    [InlineData("2000000000", 24 * 60)]
    public async Task A_Retry_After_that_makes_no_sense_is_passed_over_and_none_counts_for_over_a_day(string header, int minutes)
    {
        (target.Status, target.RetryAfter) = (429, header);
        await WriteAsync(1);
        target.Status = 200;

        bench.Time.Advance(TimeSpan.FromMinutes(minutes));
        await app.DeliverAsync();

        Assert.Equal(1, Taken);
    }

    [Fact]
    public async Task A_target_that_is_gone_is_called_no_more_and_its_events_outlast_the_trimming_of_the_log()
    {
        target.Status = 410;
        await WriteAsync(1);
        await WriteAsync(120);
        bench.Time.Advance(TimeSpan.FromDays(60));
        await app.KeepHouseAsync();
        await PassAsync(minutes: 6);

        Assert.Single(target.Calls);
        Assert.Empty(await bench.KeysAsync("queue!", "_work"));
        Assert.Empty(await bench.KeysAsync("watch!", "_work"));

        await ResumeAsync();
        Assert.Equal((121, 121), (Taken, target.Calls.Select(call => call["data.id"]).Distinct().Count()));
        Assert.Empty(await bench.KeysAsync(EventKeys.HeldPrefix));
    }

    [Fact]
    public async Task A_target_that_keeps_failing_is_rested_and_then_paused_and_none_of_its_events_is_given_up()
    {
        target.Status = 500;
        await WriteAsync(60);
        Assert.InRange(target.Calls.Count, TargetState.FailuresUntilDown, TargetState.FailuresUntilDown + 16);

        await PassAsync(minutes: 55);
        Assert.Null((await StateAsync())!.PausedAt);
        await PassAsync(minutes: 25);
        Assert.NotNull((await StateAsync())!.PausedAt);
        Assert.Empty(await app.FailuresAsync());

        await ResumeAsync();
        Assert.Equal(60, Taken);
    }

    [Fact]
    public async Task A_target_that_comes_back_before_it_is_paused_gets_everything_with_no_admin()
    {
        target.Status = 500;
        await WriteAsync(60);
        await PassAsync(minutes: 10);

        target.Status = 200;
        await PassAsync(minutes: 12);

        Assert.Equal(60, Taken);
        Assert.Null(await StateAsync());
    }

    [Fact]
    public async Task An_instance_that_dies_while_it_resumes_a_target_leaves_the_rest_to_the_sweep()
    {
        target.Status = 410;
        await WriteAsync(1);
        await WriteAsync(2);
        await PassAsync(minutes: 6);
        var victim = bench.NewInstance();
        victim.Table.OnCall = call => new(call.Key.StartsWith(EventKeys.HeldPrefix, StringComparison.Ordinal)
            ? TableFault.DeathBefore
            : TableFault.None);
        target.Status = 200;

        await Assert.ThrowsAsync<StoreUnavailableException>(
            () => victim.Get<TargetHealth>().ResumeAsync(Workspace.DefaultName, Subscriber, default));
        await app.DeliverAsync();

        Assert.Equal(3, Taken);
    }

    [Fact]
    public async Task Housekeeping_drops_what_is_held_for_a_webhook_that_was_deleted_while_paused()
    {
        target.Status = 410;
        await WriteAsync(1);
        await WriteAsync(2);
        await app.Db.Session.WriteAsync(work => Store(work).DeleteAsync(id), default);

        await app.KeepHouseAsync();
        await app.DeliverAsync();
        bench.Time.Advance(TimeSpan.FromDays(60));
        await app.KeepHouseAsync();

        Assert.Equal([EventKeys.Checkpoint], await bench.KeysAsync(EventKeys.Prefix));
        Assert.Single(target.Calls);
    }

    [Fact]
    public async Task A_held_commit_that_was_trimmed_because_its_event_is_not_wanted_is_no_failure_on_resuming()
    {
        target.Status = 410;
        await WriteAsync(1);
        await WriteAsync(1);
        var narrower = JsonElement.Parse(target.Subscription("deal.deleted"));
        await app.Db.Session.WriteAsync(work => Store(work).UpdateAsync(id, narrower), default);
        bench.Time.Advance(TimeSpan.FromDays(60));
        await app.KeepHouseAsync();
        await app.DeliverAsync();
        await app.KeepHouseAsync();
        Assert.Equal(2, (await bench.KeysAsync(EventKeys.HeldPrefix)).Count);

        await ResumeAsync();

        Assert.Empty(await app.FailuresAsync());
        Assert.Empty(await bench.KeysAsync(EventKeys.HeldPrefix));
    }

    private OutgoingWebhookStore Store(Relate.Engine.UnitOfWork work) => new(work, app.Get<TargetGuard>());

    private async Task<TargetState?> StateAsync() =>
        (await app.Get<TargetHealth>().ReadAsync(Workspace.DefaultName, Subscriber, default))?.Value;

    /// <summary>Makes commits, and lets a second go by for those that find no slot at first.</summary>
    private async Task WriteAsync(int commits)
    {
        for (var count = 0; count < commits; count++)
        {
            await app.NewDealAsync();
        }

        for (var round = 0; round < 5; round++)
        {
            await app.DeliverAsync();
            bench.Time.Advance(TimeSpan.FromSeconds(0.2));
        }
    }

    private async Task PassAsync(int minutes)
    {
        for (var sweep = 0; sweep < minutes * 2; sweep++)
        {
            bench.Time.Advance(TimeSpan.FromSeconds(30));
            await app.DeliverAsync();
        }
    }

    private async Task ResumeAsync()
    {
        target.Status = 200;
        await app.Get<TargetHealth>().ResumeAsync(Workspace.DefaultName, Subscriber, default);
        await PassAsync(minutes: 10);
    }
}
