using System.Collections.Concurrent;
using System.Net;
using Relate.AzureServices;
using Relate.Storage;
using static Relate.Tests.Stores.Rows;

namespace Relate.Tests.Stores;

public sealed class StorageRetriesTests : IAsyncLifetime
{
    private readonly Wire wire = new();
    private readonly SkippedWaits time = new();
    private TestStore store = null!;
    private ITableStore table = null!;

    public async ValueTask InitializeAsync()
    {
        store = await TestStore.CreateAsync(StoreKind.Tables);
        await store.OpenTable().WriteAsync(Put("a", "1"));
        table = store.OpenTable(client =>
        {
            wire.Attach(client);
            client.RetryPolicy = new StorageRetries(StorageRetries.FirstDelay, time);
        });
    }

    public async ValueTask DisposeAsync()
    {
        wire.Dispose();
        await store.DisposeAsync();
    }

    [Theory]
    [InlineData("40", 40)]
    [InlineData("Thu, 01 Jan 1970 00:00:30 GMT", 30)]
    [InlineData("86400", 120)]
    public async Task A_busy_service_is_left_alone_for_as_long_as_it_asks(string retryAfter, int seconds)
    {
        wire.Answer(1, () =>
        {
            var busy = Wire.Error(HttpStatusCode.ServiceUnavailable, "ServerBusy");
            busy.Headers.Add("Retry-After", retryAfter);
            return busy;
        });

        Assert.Equal("1", (await table.GetAsync("a"))!.Text());
        Assert.Equal([seconds], time.Seconds);
    }

    [Fact]
    public async Task So_is_one_that_asks_inside_the_reply_to_a_batch()
    {
        wire.Answer(2, () => Wire.ThrottledInsideBatch("Retry-After: 9"));

        Assert.True((await table.WriteAsync(Insert("b"))).Applied);
        Assert.Equal([9, 9], time.Seconds);
    }

    [Theory]
    [InlineData(HttpStatusCode.ServiceUnavailable, "ServerBusy", 20, 31)]
    [InlineData(HttpStatusCode.InternalServerError, "InternalError", 2, 4)]
    public async Task A_busy_service_is_given_longer_than_a_failing_one(HttpStatusCode status, string code, int least, int most)
    {
        wire.Answer(int.MaxValue, () => Wire.Error(status, code));

        await Assert.ThrowsAsync<StoreUnavailableException>(() => table.WriteAsync(Put("b")));

        Assert.InRange(time.Seconds.Sum(), least, most);
    }

    [Fact]
    public async Task The_first_call_waits_for_a_new_role_and_one_that_is_taken_away_is_reported_at_once()
    {
        wire.Answer(10, NoRole);
        Assert.Equal("1", (await table.GetAsync("a"))!.Text());

        wire.Answer(1, NoRole);
        await Assert.ThrowsAsync<StoreUnavailableException>(() => table.GetAsync("a"));
    }

    [Fact]
    public async Task A_role_that_does_not_come_is_waited_for_only_once()
    {
        wire.Answer(int.MaxValue, NoRole);
        var refusal = await Assert.ThrowsAsync<StoreUnavailableException>(() => table.GetAsync("a"));
        wire.Calls.Clear();

        await Assert.ThrowsAsync<StoreUnavailableException>(() => table.GetAsync("a"));

        Assert.Contains("just assigned", refusal.Message);
        Assert.Single(wire.Calls);
    }

    [Fact]
    public async Task A_wrong_key_is_not_waited_for()
    {
        wire.Answer(1, () => Wire.Error(HttpStatusCode.Forbidden, "AuthenticationFailed"));

        await Assert.ThrowsAsync<StoreUnavailableException>(() => table.GetAsync("a"));
    }

    private static HttpResponseMessage NoRole() => Wire.Error(HttpStatusCode.Forbidden, "AuthorizationPermissionMismatch");

    /// <summary>A clock that stands at the start of 1970, notes each wait, and ends it at once.</summary>
    private sealed class SkippedWaits : TimeProvider
    {
        public ConcurrentQueue<double> Seconds { get; } = new();

        public override DateTimeOffset GetUtcNow() => DateTimeOffset.UnixEpoch;

        public override ITimer CreateTimer(TimerCallback callback, object? state, TimeSpan dueTime, TimeSpan period)
        {
            Seconds.Enqueue(dueTime.TotalSeconds);
            return base.CreateTimer(callback, state, TimeSpan.Zero, period);
        }
    }
}
