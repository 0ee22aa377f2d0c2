using System.Collections.Concurrent;
using System.IO.Compression;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Time.Testing;
using Relate.Model;
using Relate.Users;

namespace Relate.Http.Tests.Edge;

public sealed class EdgeTests
{
    private const string Schema = """{"objects": {"note": {"attributes": {"text": "text"}}}}""";
    private const string Origin = "https://app.example.com";

    private readonly FakeTimeProvider time = new(DateTimeOffset.UtcNow);

    [Fact]
    public async Task Only_a_listed_origin_may_read_replies_refusals_included()
    {
        await using var api = await StartAsync(new() { ["Relate:Cors:Origins:0"] = Origin });

        var preflight = await api.With("Origin", Origin).With("Access-Control-Request-Method", "PATCH")
            .With("Access-Control-Request-Headers", "authorization,relate-workspace").MustAsync("OPTIONS /notes/1");
        var refusal = await api.With("Origin", Origin).SendAsync("GET /notes");
        var foreign = await api.With("Origin", "https://other.example.com").SendAsync("GET /health");

        Assert.Contains("relate-workspace", preflight.Headers["Access-Control-Allow-Headers"]);
        Assert.Equal((401, Origin), (refusal.Status, refusal.Headers["Access-Control-Allow-Origin"]));
        Assert.Contains("ETag", refusal.Headers["Access-Control-Expose-Headers"]);
        Assert.DoesNotContain("Access-Control-Allow-Origin", foreign.Headers.Keys);
    }

    [Fact]
    public async Task A_reply_has_security_headers_and_a_request_id_that_is_safe_to_log()
    {
        await using var api = await StartAsync([]);

        var named = await api.With("X-Request-Id", "trace-7").SendAsync("GET /notes");
        var odd = await api.With("X-Request-Id", "<b> x").SendAsync("GET /notes");

        Assert.Equal(("trace-7", "trace-7"), (named.Headers["X-Request-Id"], named["error.requestId"]));
        Assert.DoesNotContain("<", odd.Headers["X-Request-Id"]);
        Assert.Equal(("nosniff", "no-store"), (named.Headers["X-Content-Type-Options"], named.Headers["Cache-Control"]));
        Assert.Contains("default-src 'none'", named.Headers["Content-Security-Policy"]);
    }

    [Fact]
    public async Task A_large_reply_is_compressed_and_any_can_be_indented()
    {
        await using var api = await TestApi.StartAsync(Schema);
        await api.CreateAsync("/notes", $$"""{"text": "{{new string('x', 5000)}}"}""");
        var zipping = api.With("Accept-Encoding", "gzip");

        foreach (var path in new[] { "/notes", "/notes?pretty", "/notes/export" })
        {
            using var unzipped = new StreamReader(
                new GZipStream(new MemoryStream((await zipping.MustAsync($"GET {path}")).Bytes), CompressionMode.Decompress));
            Assert.Equal((await api.MustAsync($"GET {path}")).Text.TrimStart('\uFEFF'), await unzipped.ReadToEndAsync());
        }

        Assert.Equal("{\n  \"count\": 1\n}", (await zipping.MustAsync("GET /notes/count?pretty")).Text);
        Assert.StartsWith("[\n  {\n", (await api.MustAsync("GET /notes?pretty=true")).Text);
        Assert.StartsWith("{\n  \"error\"", (await api.SendAsync("GET /notes/none?pretty")).Text);
    }

    [Fact]
    public async Task Callers_are_limited_one_by_one_and_made_up_keys_by_their_address()
    {
        await using var api = await StartAsync(
            new() { ["Relate:RateLimit:PerCaller"] = "2", ["Relate:RateLimit:PerAddress"] = "2" });
        var (busy, quiet) = (await api.WithKeyAsync("admin"), await api.WithKeyAsync("admin"));
        await quiet.MustAsync("GET /notes");

        Assert.Equal("\"caller\";r=1;t=60", (await busy.MustAsync("GET /notes")).Headers["RateLimit"]);
        await busy.MustAsync("GET /notes");
        var refused = await busy.SendAsync("POST /notes", "{}");
        Assert.Equal(("429 TOO_MANY_REQUESTS", "60"), (refused.Outcome, refused.Headers["Retry-After"]));

        foreach (var status in new[] { 401, 401, 429 })
        {
            var guesser = api.As(KeySecret.Generate().Text).With("X-Forwarded-For", $"192.0.2.{status % 256}");
            Assert.Equal(status, (await guesser.SendAsync("GET /notes")).Status);
        }

        Assert.Empty(await quiet.WalkAsync("/notes"));
        time.Advance(TimeSpan.FromMinutes(1));
        Assert.Equal("200", await busy.OutcomeAsync("GET /notes"));
    }

    [Fact]
    public async Task Behind_a_proxy_the_address_is_the_last_one_that_it_wrote()
    {
        await using var api = await StartAsync(
            new() { ["Relate:RateLimit:PerAddress"] = "1", ["Relate:RateLimit:AddressHeader"] = "X-Forwarded-For" });

        Assert.Equal("200", await api.With("X-Forwarded-For", "192.0.2.9, 192.0.2.1:80").OutcomeAsync("GET /health"));
        Assert.Equal("200", await api.With("X-Forwarded-For", "192.0.2.2").OutcomeAsync("GET /health"));
        Assert.Equal(
            "429 TOO_MANY_REQUESTS", await api.With("X-Forwarded-For", "192.0.2.8, 192.0.2.1").OutcomeAsync("GET /health"));
    }

    [Fact]
    public async Task A_request_that_takes_too_long_is_given_up_in_the_error_shape()
    {
        var entered = new TaskCompletionSource();
        await using var api = await StartAsync([], services => services.Configure<HttpApiOptions>(options => options.MapRoutes =
            routes => routes.MapGet("/slow", (CancellationToken aborted) =>
            {
                entered.SetResult();
                return Task.Delay(Timeout.Infinite, aborted);
            }).AllowAnonymous()));

        var pending = api.SendAsync("GET /slow");
        await entered.Task;
        time.Advance(TimeSpan.FromSeconds(60));

        Assert.Equal("503 TIMEOUT", (await pending).Outcome);
    }

    [Fact]
    public async Task A_refusal_is_logged_with_its_caller_and_no_log_holds_a_key_or_a_body()
    {
        using var log = new KeptLog();
        await using var api = await StartAsync([], services => services.AddLogging(logging =>
            logging.AddProvider(log).AddFilter("Microsoft", LogLevel.Warning).SetMinimumLevel(LogLevel.Debug)));
        var (key, admin) = (await api.NewKeyAsync("admin"), await api.WithKeyAsync("admin"));
        var id = await api.As(key).IdAsync();
        await api.As(key).MustAsync("POST /notes", """{"text": "private"}""");
        await admin.MustAsync($"DELETE /admin/keys/{id}");

        await api.As(key).SendAsync("GET /notes/private?text=private");

        Assert.Contains($"GET /api/notes/{{id}} gave 401 to {id}", await log.FirstWarning.Task);
        Assert.DoesNotContain(log.Lines, line => line.Contains("private") || line.Contains(key));
    }

    private Task<TestApi> StartAsync(Dictionary<string, string?> settings, Action<IServiceCollection>? configure = null) =>
        TestApi.StartAsync(Schema, new()
        {
            Open = false,
            Settings = settings,
            Configure = relate =>
            {
                relate.Services.AddSingleton<TimeProvider>(time);
                configure?.Invoke(relate.Services);
            },
        });

    private sealed class KeptLog : ILoggerProvider, ILogger
    {
        public ConcurrentQueue<string> Lines { get; } = [];

        public TaskCompletionSource<string> FirstWarning { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);

        public ILogger CreateLogger(string categoryName) => this;

        public IDisposable? BeginScope<TState>(TState state)
            where TState : notnull => null;

        public bool IsEnabled(LogLevel logLevel) => true;

        public void Log<TState>(
            LogLevel logLevel, EventId eventId, TState state, Exception? exception, Func<TState, Exception?, string> formatter)
        {
            Lines.Enqueue(formatter(state, exception));
            if (logLevel == LogLevel.Warning && eventId.Name == "LogRequest")
            {
                FirstWarning.TrySetResult(formatter(state, exception));
            }
        }

        public void Dispose()
        {
        }
    }
}
