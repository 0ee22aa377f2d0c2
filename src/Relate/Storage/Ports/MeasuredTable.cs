using System.Diagnostics;

namespace Relate.Storage;

/// <summary>The table, with a span and metrics for each call. When nobody listens, a call is passed straight on.</summary>
internal readonly struct MeasuredTable(ITableStore store)
{
    private static bool IsWatched =>
        Instruments.StorageDuration.Enabled || Instruments.StorageRows.Enabled || Instruments.Source.HasListeners();

    public ValueTask<Row?> GetAsync(string partition, string key, CancellationToken cancellationToken) => IsWatched
        ? MeasureAsync(
            "get",
            (store, partition, key, cancellationToken),
            static call => call.store.GetAsync(call.partition, call.key, call.cancellationToken),
            static (_, row) => row is null ? 0 : 1)
        : store.GetAsync(partition, key, cancellationToken);

    public ValueTask<RowPage> ScanAsync(string partition, KeyRange range, int limit, CancellationToken cancellationToken) =>
        IsWatched
        ? MeasureAsync(
            "scan",
            (store, partition, range, limit, cancellationToken),
            static call => call.store.ScanAsync(call.partition, call.range, call.limit, call.cancellationToken),
            static (_, page) => page.Rows.Count)
        : store.ScanAsync(partition, range, limit, cancellationToken);

    public ValueTask<WriteResult> WriteAsync(string partition, IReadOnlyList<RowWrite> writes) => IsWatched
        ? MeasureAsync(
            "write",
            (store, partition, writes),
            static call => call.store.WriteAsync(call.partition, call.writes),
            static (call, result) => result.Applied ? call.writes.Count : 0)
        : store.WriteAsync(partition, writes);

    public ValueTask<bool> AnnotateAsync(string partition, string key, string note) => IsWatched
        ? MeasureAsync(
            "annotate",
            (store, partition, key, note),
            static call => call.store.AnnotateAsync(call.partition, call.key, call.note),
            static (_, found) => found ? 1 : 0)
        : store.AnnotateAsync(partition, key, note);

    /// <remarks>The arguments travel as a value, since a closure would be allocated even when nobody listens.</remarks>
    private static async ValueTask<T> MeasureAsync<TCall, T>(
        string operation, TCall call, Func<TCall, ValueTask<T>> send, Func<TCall, T, int> rowsOf)
    {
        using var span = Instruments.StartChild($"storage {operation}", ActivityKind.Client);
        var tags = new TagList { { "relate.operation", operation } };
        var started = Stopwatch.GetTimestamp();
        try
        {
            var result = await send(call).ConfigureAwait(false);
            var rows = rowsOf(call, result);
            Instruments.StorageRows.Add(rows, tags);
            span?.SetTag("relate.rows", rows);
            return result;
        }
        catch (Exception error) when (error is not OperationCanceledException)
        {
            tags.Add("error.type", error.GetType().Name);
            span.Fail(error.GetType().Name);
            throw;
        }
        finally
        {
            Instruments.StorageDuration.Record(Stopwatch.GetElapsedTime(started).TotalSeconds, tags);
        }
    }
}
