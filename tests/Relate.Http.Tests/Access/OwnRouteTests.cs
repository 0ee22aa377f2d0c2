using System.Security.Cryptography;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Json;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Options;
using Microsoft.Extensions.Time.Testing;

namespace Relate.Http.Tests.Access;

public sealed class OwnRouteTests : IAsyncLifetime
{
    private const string Schema = """{"objects": {"note": {"attributes": {"text": "text"}}}}""";

    private static readonly DateTimeOffset Noon = new(2024, 1, 2, 13, 0, 0, TimeSpan.FromHours(1));

    private readonly FakeTimeProvider time = new();
    private readonly TaskCompletionSource entered = new();
    private readonly TaskCompletionSource released = new();
    private TestApi api = null!;
    private ApiClient admin = null!;
    private string token = "";
    private int runs;

    private ApiClient Keyed => admin.With("Idempotency-Key", "k-1");

    public async ValueTask InitializeAsync()
    {
        api = await StartAsync(store: null);
        admin = api.As(token = await api.NewKeyAsync("admin"));
    }

    [Fact]
    public async Task A_repeat_on_any_instance_gets_the_first_reply_and_the_route_runs_once()
    {
        await using var other = await StartAsync(api.Store);

        var first = await Keyed.SendAsync("POST /orders", """{"text": "tea"}""");
        var again = await SettledAsync(
            other.As(token).With("Idempotency-Key", "k-1").SendAsync("POST /orders", """{"text": "tea"}"""));

        Assert.Equal((201, "tea"), (first.Status, first["text"]));
        Assert.Equal((201, first.Text, "true"), (again.Status, again.Text, again.Headers["Idempotent-Replayed"]));
        Assert.All(["Location", "Content-Type"], name => Assert.Equal(first.Headers[name], again.Headers[name]));
        Assert.NotEqual(first.Headers["X-Request-Id"], again.Headers["X-Request-Id"]);
        Assert.Equal("422 IDEMPOTENCY_KEY_REUSED", await Keyed.OutcomeAsync("POST /orders", """{"text": "milk"}"""));
        Assert.Equal("422 IDEMPOTENCY_KEY_REUSED", await Keyed.OutcomeAsync("POST /notes", "{}"));
        Assert.Single(await admin.WalkAsync("/notes"));
    }

    [Fact]
    public async Task A_route_whose_client_has_left_finishes_and_the_repeat_waits_for_its_reply()
    {
        using (var leaving = new CancellationTokenSource())
        using (var http = new HttpClient { DefaultRequestHeaders = { { "Idempotency-Key", "k-1" } } })
        {
            var lost = http.PostAsync(new Uri($"{api.Root}/slow"), null, leaving.Token);
            await entered.Task;
            await leaving.CancelAsync();
            await Assert.ThrowsAnyAsync<OperationCanceledException>(() => lost);
        }

        var repeat = api.With("Idempotency-Key", "k-1").SendAsync("POST /slow");
        await admin.CreateAsync("/notes");
        released.SetResult();

        Assert.Equal(("run 1", 1), ((await SettledAsync(repeat)).Text, runs));
    }

    [Fact]
    public async Task A_route_that_is_out_of_time_is_cancelled_and_not_run_again()
    {
        var pending = Keyed.SendAsync("POST /slow");
        await entered.Task;
        time.Advance(TimeSpan.FromSeconds(60));

        Assert.Equal("503 TIMEOUT", (await pending).Outcome);
        Assert.Equal(("409 OUTCOME_UNKNOWN", 1), (await Keyed.OutcomeAsync("POST /slow"), runs));
    }

    [Theory]
    [InlineData("/throw/outage", "503 STORE_UNAVAILABLE", "409 OUTCOME_UNKNOWN", 1)]
    [InlineData("/throw/refusal", "403 FORBIDDEN", "403 FORBIDDEN", 1)]
    [InlineData("/status/404", "404 NOT_FOUND", "404 NOT_FOUND", 1)]
    [InlineData("/status/503", "503 SERVICE_UNAVAILABLE", "503 SERVICE_UNAVAILABLE", 1)]
    [InlineData("/status/429", "429 TOO_MANY_REQUESTS", "429 TOO_MANY_REQUESTS", 2)]
    [InlineData("/status/204", "204", "204", 1)]
    [InlineData("/bytes/131072", "200", "200", 1)]
    [InlineData("/bytes/131073", "200", "204", 1)]
    public async Task A_repeat_runs_the_route_again_only_if_it_asked_for_that(string path, string first, string again, int count)
    {
        Assert.Equal(first, await Keyed.OutcomeAsync($"POST {path}"));
        Assert.Equal((again, count), ((await SettledAsync(Keyed.SendAsync($"POST {path}"))).Outcome, runs));
    }

    [Fact]
    public async Task A_request_that_cannot_be_bound_is_told_why_and_leaves_its_key_for_a_corrected_one()
    {
        var refused = await Keyed.SendAsync("POST /orders", "{");

        Assert.Equal("400 VALIDATION_ERROR", refused.Outcome);
        Assert.Contains("order", refused["error.message"], StringComparison.Ordinal);
        Assert.Equal(201, (await SettledAsync(Keyed.SendAsync("POST /orders", """{"text": "tea"}"""))).Status);
    }

    [Fact]
    public async Task A_reply_is_repeated_only_to_its_own_caller_while_their_access_is_the_same()
    {
        released.SetResult();
        await admin.MustAsync("PUT /admin/roles/clerk", """{"permissions": ["note.*"]}""");
        var clerk = await api.WithKeyAsync("clerk");

        Assert.Equal(
            ["run 1", "run 2", "run 3", "run 4"],
            [await TextAsync(clerk), await TextAsync(admin), await TextAsync(api), await TextAsync(api.As("unknown"))]);
        Assert.Equal(["run 1", "run 3"], [await TextAsync(clerk), await TextAsync(api)]);
        await admin.MustAsync("PUT /admin/roles/clerk", """{"permissions": ["note.read"]}""");
        Assert.Equal(("", 4), (await TextAsync(clerk), runs));

        async Task<string> TextAsync(ApiClient client) =>
            (await SettledAsync(client.With("Idempotency-Key", "k-1").MustAsync("POST /slow"))).Text;
    }

    [Fact]
    public async Task A_compressed_reply_is_repeated_plain_to_a_client_that_asks_for_no_compression()
    {
        var order = $$"""{"text": "{{new string('a', 5000)}}"}""";

        var first = await Keyed.With("Accept-Encoding", "gzip").MustAsync("POST /orders", order);
        var again = await SettledAsync(Keyed.MustAsync("POST /orders", order));

        Assert.Equal(("gzip", 5000), (first.Headers["Content-Encoding"], again["text"]!.Length));
        Assert.DoesNotContain("Content-Encoding", again.Headers.Keys);
    }

    [Fact]
    public void A_stored_reply_cannot_be_read_without_its_key()
    {
        var stored = new RecordedReply(200, [], "secret"u8.ToArray()).Seal("k-1");

        Assert.Equal("secret"u8.ToArray(), RecordedReply.Open(stored, "k-1")!.Body);
        Assert.ThrowsAny<CryptographicException>(() => RecordedReply.Open(stored, "k-2"));
    }

    [Fact]
    public async Task A_reply_stands_though_it_cannot_be_stored_and_the_route_is_not_run_again()
    {
        var table = new InterceptedTable(api.Store) { OnCall = _ => new(runs > 0 ? TableFault.DeathBefore : TableFault.None) };
        await using var dying = await StartAsync(api.Store, table.AddTo);

        Assert.Equal("202", await dying.As(token).With("Idempotency-Key", "k-1").OutcomeAsync("POST /status/202"));
        time.Advance(TimeSpan.FromSeconds(60));

        Assert.Equal(("409 OUTCOME_UNKNOWN", 1), (await Keyed.OutcomeAsync("POST /status/202"), runs));
    }

    [Theory]
    [InlineData("/dates")]
    [InlineData("/dates/result")]
    public async Task Dates_are_spelt_as_in_records_and_the_cost_is_reported(string path)
    {
        var reply = await admin.MustAsync($"GET {path}");

        Assert.Equal("""{"at":"2024-01-02T12:00:00.000Z","utc":"2024-01-02T12:00:00.000Z"}""", reply.Text);
        Assert.StartsWith("storage-calls;desc=", reply.Headers["Server-Timing"], StringComparison.Ordinal);
        Assert.Empty(api.Services.GetRequiredService<IOptions<JsonOptions>>().Value.SerializerOptions.Converters);
    }

    [Fact]
    public async Task A_failure_with_no_body_gets_the_error_shape_and_one_with_a_body_keeps_it()
    {
        var bare = await admin.SendAsync("POST /status/409");

        Assert.Equal(("409 CONFLICT", bare.Headers["X-Request-Id"]), (bare.Outcome, bare["error.requestId"]));
        Assert.Equal("""{"why":"mine"}""", (await admin.SendAsync("GET /own-error")).Text);
    }

    public ValueTask DisposeAsync() => api.DisposeAsync();

    /// <summary>Moves the clock for a repeat that finds the first request still running.</summary>
    private async Task<ApiReply> SettledAsync(Task<ApiReply> repeat)
    {
        await Eventually.TrueAsync(() =>
        {
            time.Advance(TimeSpan.FromMilliseconds(10));
            return repeat.IsCompleted;
        });
        return await repeat;
    }

    private Task<TestApi> StartAsync(TestStore? store, Action<RelateBuilder>? more = null) => TestApi.StartAsync(Schema, new()
    {
        Open = false,
        Store = store,
        Configure = relate =>
        {
            relate.Services.AddSingleton<TimeProvider>(time).Configure<HttpApiOptions>(options => options.MapRoutes = Map);
            more?.Invoke(relate);
        },
    });

    private void Map(IEndpointRouteBuilder routes)
    {
        routes.MapPost("/orders", async (Order order, HttpContext context) =>
        {
            var note = await (await context.GetCallerAsync()).Database.Set("note").CreateAsync(new() { ["text"] = order.Text });
            return Results.Created($"/api/notes/{note.Id}", note);
        });
        routes.MapPost("/slow", async (CancellationToken aborted) =>
        {
            var run = Interlocked.Increment(ref runs);
            entered.TrySetResult();
            await released.Task.WaitAsync(aborted);
            return $"run {run}";
        }).AllowAnonymous();
        routes.MapPost("/status/{status}", (int status) => Counted(Results.StatusCode(status)));
        routes.MapPost("/bytes/{count}", (int count) => Counted(Results.Bytes(new byte[count])));
        routes.MapPost("/throw/{what}", string (string what) =>
            throw Counted<Exception>(what == "outage" ? new StoreUnavailableException() : new ForbiddenException("No.")));
        routes.MapGet("/dates", () => new { At = Noon, Utc = Noon.UtcDateTime });
        routes.MapGet("/dates/result", () => Results.Ok(new { At = Noon, Utc = Noon.UtcDateTime }));
        routes.MapGet("/own-error", () => Results.BadRequest(new { Why = "mine" }));
    }

    private T Counted<T>(T result)
    {
        Interlocked.Increment(ref runs);
        return result;
    }

    private sealed record Order(string Text);
}
