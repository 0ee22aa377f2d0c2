using System.Net;
using System.Net.Http.Json;

namespace Relate.Functions.Tests.StandIn;

public sealed class FunctionsHostTests(TestApp app) : IClassFixture<TestApp>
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
        using var reply = await app.Host.Client.GetAsync("/journal");

        Assert.Equal(HttpStatusCode.NotFound, reply.StatusCode);
    }

    private async Task<string[]> JournalAsync() => (await app.Host.Client.GetFromJsonAsync<string[]>("/api/journal"))!;
}
