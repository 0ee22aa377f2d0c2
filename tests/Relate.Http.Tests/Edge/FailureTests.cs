namespace Relate.Http.Tests.Edge;

public sealed class FailureTests : IAsyncLifetime
{
    private TestStore store = null!;
    private InterceptedTable table = null!;
    private TestApi api = null!;

    public async ValueTask InitializeAsync()
    {
        store = await TestStore.CreateAsync(StoreKind.Embedded);
        table = new InterceptedTable(store);
        api = await TestApi.StartAsync(
            """{"objects": {"note": {"attributes": {}}}}""",
            new() { Store = store, Configure = table.AddTo, Settings = { ["Relate:Cors:Origins:0"] = "http://localhost:5173" } });
    }

    [Fact]
    public async Task A_store_that_stays_down_gives_503_and_a_time_to_come_back()
    {
        table.OnCall = _ => new(TableFault.Throttled);

        var reply = await api.SendAsync("POST /notes", "{}");

        Assert.Equal(("503 STORE_UNAVAILABLE", "2"), (reply.Outcome, reply.Headers["Retry-After"]));
        table.OnCall = _ => new(TableFault.None);
        Assert.Equal("201", (await api.SendAsync("POST /notes", "{}")).Outcome);
    }

    [Fact]
    public async Task An_unexpected_failure_shows_no_internals()
    {
        table.OnCall = _ => throw new InvalidOperationException("a secret");

        var reply = await api.SendAsync("GET /notes");

        Assert.Equal("500 INTERNAL_ERROR", reply.Outcome);
        Assert.DoesNotContain("secret", reply.Text);
    }

    [Theory]
    [InlineData("Host", "rebound.example", 403)]
    [InlineData("Host", "localhost:1", 201)]
    [InlineData("Origin", "https://elsewhere.example", 403)]
    [InlineData("Origin", "null", 403)]
    [InlineData("Origin", "http://localhost:5173", 201)]
    public async Task The_open_switch_keeps_out_other_hosts_and_pages(string header, string value, int status) =>
        Assert.Equal(status, (await api.With(header, value).SendAsync("POST /notes", "{}")).Status);

    public async ValueTask DisposeAsync()
    {
        await api.DisposeAsync();
        await store.DisposeAsync();
    }
}
