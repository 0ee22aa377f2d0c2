using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Time.Testing;

namespace Relate.Http.Tests.Meta;

public sealed class SlowMigrationTests
{
    private const string Schema =
        """{"objects": {"item": {"attributes": {"price": "number"}}}, "api": {"routes": {"migrate": true}}}""";

    [Fact]
    public async Task A_run_that_outlasts_its_request_is_answered_with_202_and_goes_on()
    {
        await using var old = await TestApi.StartAsync(Schema);
        var id = await old.CreateAsync("/items", """{"price": 2}""");
        var time = new FakeTimeProvider(DateTimeOffset.UtcNow);
        var (entered, released) = (new TaskCompletionSource(), new TaskCompletionSource());
        await using var next = await TestApi.StartAsync(Schema, new() { Store = old.Store, Configure = AddSlowMigration });
        var admin = await next.WithKeyAsync("admin");

        var first = admin.SendAsync("POST /migrate");
        try
        {
            await Eventually.TrueAsync(() => entered.Task.IsCompleted);
            time.Advance(TimeSpan.FromSeconds(20));
            Assert.Equal(("202", "false"), ((await first).Outcome, (await first)["ok"]));
            Assert.Equal("503 SCHEMA_OUTDATED", await admin.OutcomeAsync($"GET /items/{id}"));
        }
        finally
        {
            released.SetResult();
        }

        await Eventually.TrueAsync(async () => (await admin.SendAsync($"GET /items/{id}"))["price"] == "4");
        Assert.Equal("200", await admin.OutcomeAsync("POST /migrate"));

        void AddSlowMigration(RelateBuilder relate) => relate
            .AddMigration("001", steps => steps.Object("item").Transform(item =>
            {
                entered.TrySetResult();
                released.Task.Wait();
                item["price"] = (int)item["price"]! * 2;
            }))
            .Services.AddSingleton<TimeProvider>(time);
    }
}
