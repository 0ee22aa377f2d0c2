using System.Diagnostics;
using System.Diagnostics.Metrics;

namespace Relate;

/// <summary>Where all spans and metrics come from. No tag holds a record's id or values, or a workspace's name.</summary>
internal static class Instruments
{
    /// <summary>That of both the activity source and the meter.</summary>
    public const string Name = "Relate";

    private static readonly Meter Meter = new(Name);

    public static ActivitySource Source { get; } = new(Name);

    public static Histogram<double> RequestDuration { get; } =
        Seconds("relate.request.duration", "How long requests take.", [.001, .005, .01, .025, .05, .1, .25, .5, 1, 2.5, 10, 30]);

    public static Histogram<double> StorageDuration { get; } =
        Seconds("relate.storage.duration", "How long calls to the table take.", [.001, .005, .01, .025, .05, .1, .25, 1, 10]);

    public static Counter<long> StorageRows { get; } =
        Meter.CreateCounter<long>("relate.storage.rows", "{row}", "Rows read from the table, or written to it.");

    public static Counter<long> Conflicts { get; } =
        Meter.CreateCounter<long>("relate.commit.conflicts", "{conflict}", "Transactions and commits that had to be made again.");

    public static Histogram<double> DeliveryLag { get; } = Seconds(
        "relate.delivery.lag", "From a commit to the end of each try at delivering it.", [.05, .25, 1, 5, 30, 120, 900, 3600]);

    /// <summary>A transaction read something that another one wrote before it could commit.</summary>
    public static void CountRerun() => Conflicts.Add(1, KeyValuePair.Create("relate.conflict", (object?)"transaction"));

    /// <summary>A batch lost the workspace's head to another instance.</summary>
    public static void CountLostHead() => Conflicts.Add(1, KeyValuePair.Create("relate.conflict", (object?)"head"));

    /// <summary>Starts a span only within another, so that polling in the background starts no traces.</summary>
    public static Activity? StartChild(string name, ActivityKind kind = ActivityKind.Internal) =>
        Source.HasListeners() && Activity.Current is not null ? Source.StartActivity(name, kind) : null;

    /// <summary>Records the kind of a failure but not its message, which may quote a record.</summary>
    public static void Fail(this Activity? span, string errorType) =>
        span?.SetStatus(ActivityStatusCode.Error).SetTag("error.type", errorType);

    private static Histogram<double> Seconds(string name, string description, double[] buckets) =>
        Meter.CreateHistogram(
            name, "s", description, tags: null, new InstrumentAdvice<double> { HistogramBucketBoundaries = buckets });
}
