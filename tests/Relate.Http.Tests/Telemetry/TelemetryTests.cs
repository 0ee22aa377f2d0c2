using System.Diagnostics;

namespace Relate.Http.Tests.Telemetry;

public sealed class TelemetryTests : IDisposable
{
    private const string Schema = """{"objects": {"note": {"attributes": {"text": "text"}}}}""";

    private readonly Recorder recorder = new();

    [Fact]
    public async Task A_request_joins_the_callers_trace_under_its_route_with_its_storage_calls_inside()
    {
        await using var api = await TestApi.StartAsync(Schema);

        await recorder.Tracing(api).SendAsync("GET /notes/private-id");

        var request = await recorder.SpanAsync("GET /api/notes/{id}");
        Assert.Equal((ActivityKind.Server, ActivityStatusCode.Unset), (request.Kind, request.Status));
        Assert.Contains(recorder.Spans, span => span.DisplayName == "storage get" && span.ParentSpanId == request.SpanId);
        Assert.Single(recorder.Measurements, found => found.Name == "relate.request.duration GET /api/notes/{id} 404");
        Assert.Contains(recorder.Measurements, found => found.Name == "relate.storage.duration get");
        Assert.DoesNotContain("private-id", string.Concat(recorder.Spans.SelectMany(span => span.TagObjects)));
    }

    [Fact]
    public async Task The_rows_that_a_scan_reads_are_counted()
    {
        await using var api = await TestApi.StartAsync(Schema);
        await Task.WhenAll(Enumerable.Range(0, 3).Select(_ => api.CreateAsync("/notes")));

        await recorder.Tracing(api).MustAsync("GET /notes");

        Assert.Equal(3, recorder.Measurements.Where(found => found.Name == "relate.storage.rows scan").Sum(found => found.Value));
    }

    [Fact]
    public async Task A_store_that_fails_marks_the_call_and_the_request()
    {
        await using var store = await TestStore.CreateAsync(StoreKind.Embedded);
        var table = new InterceptedTable(store);
        await using var api = await TestApi.StartAsync(Schema, new() { Store = store, Configure = table.AddTo });
        table.OnCall = _ => new(TableFault.Throttled);

        await recorder.Tracing(api).SendAsync("GET /notes/a");

        Assert.Equal("503", (await recorder.SpanAsync("GET /api/notes/{id}")).GetTagItem("error.type"));
        Assert.Equal(ActivityStatusCode.Error, (await recorder.SpanAsync("storage get")).Status);
    }

    [Fact]
    public async Task A_transaction_that_runs_again_counts_as_a_conflict()
    {
        ApiClient? rival = null;
        Task InterfereAsync() =>
            Interlocked.Exchange(ref rival, null)?.MustAsync("PATCH /notes/a", """{"text": "first"}""") ?? Task.CompletedTask;
        await using var api = await StartWithAsync(notes => notes.OnUpdating("interfere", (_, _) => InterfereAsync()));
        await api.CreateAsync("/notes", """{"id": "a"}""");

        // Or else the client would pass the trace on.
        rival = api.With("traceparent", $"00-{ActivityTraceId.CreateRandom()}-{ActivitySpanId.CreateRandom()}-00");
        await recorder.Tracing(api).MustAsync("PATCH /notes/a", """{"text": "second"}""");

        Assert.Single(recorder.Measurements, found => found == ("relate.commit.conflicts transaction", 1));
    }

    [Fact]
    public async Task A_hook_runs_in_the_trace_of_the_write_and_its_lag_is_measured()
    {
        var seen = new TaskCompletionSource<ActivityTraceId?>();
        await using var api = await StartWithAsync(
            notes => notes.OnCreated("greet", (_, _) => Task.FromResult(seen.TrySetResult(Activity.Current?.TraceId))));

        await recorder.Tracing(api).CreateAsync("/notes");

        var (request, delivery) = (await recorder.SpanAsync("POST /api/notes"), await recorder.SpanAsync("deliver hook:greet"));
        Assert.Equal(recorder.Trace, await seen.Task);
        Assert.Equal((request.SpanId, "note.created"), (delivery.ParentSpanId, delivery.GetTagItem("relate.event.type")));
        Assert.Single(recorder.Measurements, found => found.Name == "relate.delivery.lag hook");
    }

    [Fact]
    public async Task The_tool_exports_to_the_collector_that_the_environment_names()
    {
        using var folder = new TempFolder();
        await using var collector = await OtlpCollector.StartAsync();
        var schema = Path.Join(Repository.Root, "samples", "crm", "relate.json");
        await using var api = await RelateTool.ServeAsync(
            new(collector.Settings) { ["OTEL_SERVICE_NAME"] = "own-name" },
            ["--open", "--schema", schema, "--store", folder.PathOf("relate.db")]);

        await recorder.Tracing(api).CreateAsync("/deals", """{"title": "Traced"}""");

        await Eventually.TrueAsync(() => collector.Has("traces", "POST /api/deals"));
        await Eventually.TrueAsync(() => collector.Has("metrics", "relate.request.duration"));
        Assert.True(collector.Has("traces", Convert.FromHexString(recorder.Trace.ToHexString())));
        Assert.True(collector.Has("traces", "own-name"));
    }

    public void Dispose() => recorder.Dispose();

    private static Task<TestApi> StartWithAsync(Action<ObjectHooks<JsonRecord>> add) =>
        TestApi.StartAsync(Schema, new() { Configure = relate => relate.AddHooks(hooks => add(hooks.For("note"))) });
}
