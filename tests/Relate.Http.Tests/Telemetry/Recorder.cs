using System.Collections.Concurrent;
using System.Diagnostics;
using System.Diagnostics.Metrics;

namespace Relate.Http.Tests.Telemetry;

/// <summary>Listens to the engine. Other tests share the process, so it keeps only what is part of its own trace.</summary>
internal sealed class Recorder : IDisposable
{
    private readonly ActivityListener spans;
    private readonly MeterListener meters = new();

    public Recorder()
    {
        spans = new ActivityListener
        {
            ShouldListenTo = source => source.Name == "Relate",
            Sample = (ref creation) =>
                creation.Parent.TraceId == Trace ? ActivitySamplingResult.AllDataAndRecorded : ActivitySamplingResult.None,
            ActivityStopped = span => Keep(Spans, span, span),
        };
        ActivitySource.AddActivityListener(spans);

        meters.InstrumentPublished = (instrument, listener) =>
        {
            if (instrument.Meter.Name == "Relate")
            {
                listener.EnableMeasurementEvents(instrument);
            }
        };
        meters.SetMeasurementEventCallback<long>((instrument, value, tags, _) => Keep(instrument, value, tags));
        meters.SetMeasurementEventCallback<double>((instrument, value, tags, _) => Keep(instrument, value, tags));
        meters.Start();
    }

    public ActivityTraceId Trace { get; } = ActivityTraceId.CreateRandom();

    public ConcurrentQueue<Activity> Spans { get; } = [];

    /// <summary>Each is named as in <c>relate.storage.rows get</c>: the instrument, then the values of its tags.</summary>
    public ConcurrentQueue<(string Name, double Value)> Measurements { get; } = [];

    public ApiClient Tracing(ApiClient api) => api.With("traceparent", $"00-{Trace}-{ActivitySpanId.CreateRandom()}-01");

    public async Task<Activity> SpanAsync(string name)
    {
        await Eventually.TrueAsync(() => Spans.Any(span => span.DisplayName == name));
        return Spans.First(span => span.DisplayName == name);
    }

    public void Dispose()
    {
        spans.Dispose();
        meters.Dispose();
    }

    private void Keep(Instrument instrument, double value, ReadOnlySpan<KeyValuePair<string, object?>> tags) =>
        Keep(
            Measurements,
            Activity.Current,
            (string.Join(' ', tags.ToArray().Select(tag => tag.Value).Prepend(instrument.Name)), value));

    private void Keep<T>(ConcurrentQueue<T> queue, Activity? within, T item)
    {
        if (within?.TraceId == Trace)
        {
            queue.Enqueue(item);
        }
    }
}
