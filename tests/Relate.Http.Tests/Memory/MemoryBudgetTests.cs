using System.Net.Sockets;
using System.Text;
using System.Text.Json;
using System.Threading.RateLimiting;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Time.Testing;
using Relate.Engine;
using Relate.Model;
using Relate.Storage;
using Relate.Workspaces;

namespace Relate.Http.Tests.Memory;

/// <summary>Each test has the least budget there is, and six large deals that belong to one person.</summary>
public sealed class MemoryBudgetTests : IAsyncLifetime
{
    private const string Schema = """
        {"objects": {
          "person": {"plural": "people", "attributes": {"name": "text"}},
          "deal": {"attributes": {"title": "text", "owner": {"type": "ref", "object": "person", "onDelete": "cascade"}}}}}
        """;

    private readonly FakeTimeProvider time = new(DateTimeOffset.UtcNow);
    private TestApi api = null!;

    private MemoryBudget Budget => api.Services.GetRequiredService<MemoryBudget>();

    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    public async ValueTask InitializeAsync()
    {
        api = await TestApi.StartAsync(Schema, new()
        {
            Settings = new() { ["Relate:Limits:MaxWorkingBytes"] = $"{8 * 1024 * 1024}" },
            Configure = relate => relate.Services.AddSingleton<TimeProvider>(time),
        });
        await api.CreateAsync("/people", """{"id": "ada"}""");
        await api.MustAsync("POST /batch", Deals(6));
    }

    public ValueTask DisposeAsync() => api.DisposeAsync();

    [Fact]
    public async Task Large_requests_wait_their_turn_while_small_ones_pass()
    {
        string[] reads = ["/deals", "/deals?orderBy=title", "/people/ada?$expand=deals", "/deals/export", "/sync"];
        var taken = await TakeAllAsync(Budget.Rows);
        var replies = reads.Select(path => api.MustAsync($"GET {path}")).ToList();
        await Eventually.TrueAsync(() => Waiting(Budget.Rows) == reads.Length * Budget.Rows.PermitsFor(int.MaxValue));

        await api.MustAsync($"GET /people/{await api.CreateAsync("/people")}");
        Assert.DoesNotContain(replies, reply => reply.IsCompleted);
        taken.Dispose();

        Assert.All(await Task.WhenAll(replies), reply => Assert.InRange(reply.Bytes.Length, 1_500_000, 1_510_000));
        await AllIsGivenBackAsync();
    }

    [Fact]
    public async Task Many_large_requests_at_once_all_finish_and_each_write_is_made_once()
    {
        var requests = Enumerable.Range(0, 3).SelectMany(_ => new[]
        {
            api.MustAsync("POST /batch", Deals(5)),
            api.MustAsync("GET /deals?limit=6"),
            api.MustAsync("POST /deals/import?dryRun=true", """[{"title": "imported"}]"""),
        });

        await Task.WhenAll(requests);

        Assert.Equal("21", (await api.MustAsync("GET /deals/count"))["count"]);
        await AllIsGivenBackAsync();
    }

    [Theory]
    [InlineData("DELETE /people/ada", 0, false)]
    [InlineData("POST /batch", 5, false)]
    [InlineData("POST /batch", 2, true)]
    [InlineData("POST /deals/import", 1, true)]
    public async Task A_write_that_waits_too_long_is_told_why_and_changes_nothing(string request, int deals, bool isForInput)
    {
        var pool = isForInput ? Budget.Inputs : Budget.Rows;
        using (await TakeAllAsync(pool))
        {
            var sent = api.SendAsync(request, Deals(deals));
            await Eventually.TrueAsync(() => pool.IsAwaited);
            time.Advance(Budget.Patience);

            var reply = await sent;
            Assert.Equal(("503 SERVER_BUSY", "2"), (reply.Outcome, reply.Headers["Retry-After"]));
            Assert.Contains("Relate:Limits:MaxWorkingBytes", reply["error.message"]);
        }

        Assert.Equal("6", (await api.MustAsync("GET /deals/count"))["count"]);
        await AllIsGivenBackAsync();
    }

    [Fact]
    public async Task A_short_body_of_many_values_waits_with_the_large_ones_while_plain_text_of_its_length_passes()
    {
        var taken = await TakeAllAsync(Budget.Inputs);
        var dense = api.SendAsync("POST /people", $$"""{"name": [{{string.Join(',', Enumerable.Repeat("[]", 30_000))}}]}""");
        await Eventually.TrueAsync(() => Budget.Inputs.IsAwaited);

        await api.CreateAsync("/people", Person(90_000));
        taken.Dispose();

        Assert.Equal("400 VALIDATION_ERROR name", (await dense).Outcome);
        await AllIsGivenBackAsync();
    }

    [Theory]
    [InlineData(10_000)]
    [InlineData(100_000)]
    public async Task Small_bodies_are_counted_together_and_tiny_ones_pass(int length)
    {
        var taken = await TakeAllAsync(Budget.SmallInputs);
        var small = api.MustAsync("POST /people", Person(length));
        await Eventually.TrueAsync(() => Budget.SmallInputs.IsAwaited);

        await api.CreateAsync("/people", Person(1000));
        Assert.False(small.IsCompleted);
        taken.Dispose();

        Assert.Equal(length, (await small)["name"]!.Length);
        await AllIsGivenBackAsync();
    }

    [Fact]
    public async Task Small_reads_are_counted_together_and_do_not_wait_for_large_ones()
    {
        using (await TakeAllAsync(Budget.Rows))
        {
            var taken = await TakeAllAsync(Budget.SmallRows);
            var small = api.MustAsync($"GET /people/{await StoreLargePersonAsync()}");
            await Eventually.TrueAsync(() => Budget.SmallRows.IsAwaited);
            taken.Dispose();

            Assert.Equal(200_000, (await small)["name"]!.Length);
        }

        await AllIsGivenBackAsync();

        async Task<string> StoreLargePersonAsync() => (await api.Services.GetRequiredService<RelateDatabase>().Set("person")
            .CreateAsync(new() { ["name"] = new string('x', 200_000) }, Cancellation)).Id;
    }

    [Fact]
    public async Task A_body_of_very_many_values_is_checked_like_any_other()
    {
        var values = string.Join(',', Enumerable.Repeat("[]", 200_000));

        var reply = await api.SendAsync("POST /people", $$"""{"name": [{{values}}], "name": 1}""");

        Assert.Contains("not valid JSON", reply["error.message"]);
    }

    [Fact]
    public async Task A_transaction_that_swallows_its_interruption_still_runs_again()
    {
        using var memory = new RequestMemory(Budget, new DefaultHttpContext());
        var session = await api.Engine.OpenCheckedAsync(Caller.Trusted, "default", Cancellation) with { Memory = memory };
        var taken = await TakeAllAsync(Budget.Rows);

        var counting = session.WriteAsync<int>(CountOrNoneAsync, Cancellation);
        await Eventually.TrueAsync(() => Budget.Rows.IsAwaited);
        taken.Dispose();

        Assert.Equal(6, await counting);

        static async ValueTask<int> CountOrNoneAsync(UnitOfWork work)
        {
            try
            {
                return (await work.Reader.PageAsync(new Query(work.Schema.FindObject("deal")!, Filter.All))).Records.Count;
            }
            catch (ShareOutgrownException)
            {
                return 0;
            }
        }
    }

    [Fact]
    public async Task A_large_reply_is_indented_whole()
    {
        var indented = await api.MustAsync("GET /deals?cursor=&pretty");

        Assert.StartsWith("{\n  \"records\": [\n    {\n", indented.Text);
        Assert.True(JsonElement.DeepEquals((await api.MustAsync("GET /deals?cursor=")).Json, indented.Json));
    }

    [Fact]
    public async Task Stalled_uploads_hold_up_no_one()
    {
        var start = $"Content-Length: 4000000\r\n\r\n{new string(' ', 1_000_000)}";
        string[] paths = ["/batch", "/batch", "/deals/import", "/deals/import", "/blobs"];
        var stalled = await Task.WhenAll(paths.Select(path => OpenAsync($"POST /api{path}", start)));

        await api.MustAsync("POST /batch", Deals(5));

        await AllIsGivenBackAsync();
        Array.ForEach(stalled, client => client.Dispose());
    }

    [Fact]
    public async Task A_client_that_does_not_take_its_reply_is_cut_off_once_others_wait()
    {
        // The page must be more than the sockets can buffer.
        await Task.WhenAll(api.MustAsync("POST /batch", Deals(15)), api.MustAsync("POST /batch", Deals(15)));
        using var stalled = await OpenAsync("GET /api/deals", "\r\n");
        await Eventually.TrueAsync(() => stalled.Available > 0);
        time.Advance(Budget.Patience);
        using var rest = await Budget.Rows.Limiter.AcquireAsync(Budget.Rows.PermitsFor(int.MaxValue), Cancellation);

        var next = api.SendAsync("GET /deals?limit=6");
        await Eventually.TrueAsync(() => Budget.Rows.IsAwaited);
        time.Advance(TimeSpan.FromSeconds(1));

        Assert.Equal(200, (await next).Status);
    }

    private static string Person(int nameLength) => $$"""{"name": "{{new string('x', nameLength)}}"}""";

    private static string Deals(int count)
    {
        var attributes = $$"""{"owner": "ada", "title": "{{new string('x', 250_000)}}"}""";
        var operations = Enumerable.Repeat($$"""{"op": "create", "object": "deal", "attributes": {{attributes}} }""", count);
        return $$"""{"operations": [{{string.Join(',', operations)}}]}""";
    }

    private static long Waiting(MemoryPool pool) => pool.Limiter.GetStatistics()!.CurrentQueuedCount;

    private static bool IsFull(MemoryPool pool) =>
        pool.Limiter.GetStatistics()!.CurrentAvailablePermits == 2 * pool.PermitsFor(int.MaxValue);

    private static ValueTask<RateLimitLease> TakeAllAsync(MemoryPool pool) =>
        pool.Limiter.AcquireAsync(2 * pool.PermitsFor(int.MaxValue), Cancellation);

    private Task AllIsGivenBackAsync() => Eventually.TrueAsync(() =>
        new[] { Budget.SmallRows, Budget.Rows, Budget.SmallInputs, Budget.Inputs }.All(IsFull));

    private async Task<TcpClient> OpenAsync(string request, string rest)
    {
        var client = new TcpClient { ReceiveBufferSize = 4096 };
        await client.ConnectAsync(api.Root.Host, api.Root.Port, Cancellation);
        var text = $"{request} HTTP/1.1\r\nHost: {api.Root.Authority}\r\n{rest}";
        await client.GetStream().WriteAsync(Encoding.ASCII.GetBytes(text), Cancellation);
        return client;
    }
}
