using System.Text.Json;

namespace Relate.Functions.Tests.StandIn;

public sealed class FunctionsHostTests(CustomApp app) : IClassFixture<CustomApp>
{
    [Fact]
    public async Task A_message_reaches_its_trigger_with_its_id_and_delivery_count()
    {
        await app.Host.DeliverAsync("NoteMessage", """{"name":"Zoë"}""", messageId: "m1", deliveryCount: 3);

        Assert.Contains("""{"name":"Zoë"} (m1, delivery 3)""", await JournalAsync());
    }

    [Fact]
    public async Task A_timer_fires_when_asked()
    {
        await app.Host.FireTimerAsync("NoteTick");

        Assert.Contains("tick", await JournalAsync());
    }

    [Fact]
    public async Task A_function_that_throws_fails_the_delivery_with_its_message()
    {
        var failure = await Assert.ThrowsAsync<WorkerException>(() => app.Host.DeliverAsync("NoteMessage", " "));

        Assert.Contains("Parameter 'body'", failure.Message);
    }

    [Fact]
    public async Task A_path_outside_the_route_prefix_is_not_found()
    {
        var reply = await new ApiClient(app.Host.BaseAddress).SendAsync("GET journal");

        Assert.Equal(404, reply.Status);
    }

    [Fact]
    public async Task A_worker_that_is_asked_to_stop_exits_and_takes_no_more_invocations()
    {
        await using var host = await FunctionsHost.StartAsync(app.Options());

        await host.StopAsync();

        var failure = await Assert.ThrowsAsync<WorkerException>(() => host.FireTimerAsync("NoteTick"));
        Assert.Contains("The worker exited", failure.Message);
    }

    private async Task<string[]> JournalAsync() => (await app.Api.MustAsync("GET /journal")).Json.Deserialize<string[]>()!;
}
