using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Time.Testing;

namespace Relate.Http.Tests.Meta;

public sealed class HealthTests
{
    private const string Schema = """{"objects": {"note": {"attributes": {}}}}""";

    [Fact]
    public async Task While_the_store_is_down_the_app_is_live_but_not_ready()
    {
        await using var store = await TestStore.CreateAsync(StoreKind.Embedded);
        var table = new InterceptedTable(store);
        await using var api = await TestApi.StartAsync(Schema, new() { Store = store, Configure = table.AddTo, Open = false });

        table.OnCall = _ => new(TableFault.Throttled);
        Assert.Equal("ok", (await api.MustAsync("GET /health"))["status"]);
        Assert.Equal("503 STORE_UNAVAILABLE", (await api.SendAsync("GET /health/ready")).Outcome);

        table.OnCall = _ => new(TableFault.None);
        Assert.Equal("ok", (await api.MustAsync("GET /health/ready"))["status"]);
    }

    [Fact]
    public async Task A_store_that_never_answers_does_not_hold_up_the_probe()
    {
        await using var store = await TestStore.CreateAsync(StoreKind.Embedded);
        var (table, time, answer) = (new InterceptedTable(store), new FakeTimeProvider(), new TaskCompletionSource<TableFault>());
        void Configure(RelateBuilder relate) => table.AddTo(new(relate.Services.AddSingleton<TimeProvider>(time)));
        await using var api = await TestApi.StartAsync(Schema, new() { Store = store, Configure = Configure });
        table.OnCall = _ => new(answer.Task);

        var probe = api.SendAsync("GET /health/ready");
        await Eventually.TrueAsync(() =>
        {
            time.Advance(TimeSpan.FromSeconds(1));
            return probe.IsCompleted;
        });

        answer.SetResult(TableFault.None);
        Assert.Equal("503 STORE_UNAVAILABLE", (await probe).Outcome);
    }
}
