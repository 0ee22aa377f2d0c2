namespace Relate.Storage;

/// <summary>
/// An ordered key-value table: all that the engine asks of a database. Keys sort by ordinal within a partition.
/// Every method throws <see cref="StoreUnavailableException"/> when the store stays down or busy.
/// </summary>
internal interface ITableStore
{
    /// <summary>Reads one row, strongly consistent, or null if there is none.</summary>
    ValueTask<Row?> GetAsync(string partition, string key, CancellationToken cancellationToken);

    /// <summary>
    /// Reads the first rows of a range in ascending order: <paramref name="limit"/> of them, unless the range ends or
    /// the values pass <see cref="TableLimits.PageBytes"/> first. A page need not be a snapshot.
    /// </summary>
    ValueTask<RowPage> ScanAsync(string partition, KeyRange range, int limit, CancellationToken cancellationToken);

    /// <summary>
    /// Applies all the writes durably, or none. A batch stays within <see cref="TableLimits"/> and names each key once.
    /// There is no cancellation, because a batch that was sent may land whatever the caller does.
    /// </summary>
    /// <remarks>
    /// After a lost reply a store may send the batch again, so both a refusal and an exception can follow a batch
    /// that was applied. A caller that must know writes something that it can recognize.
    /// </remarks>
    ValueTask<WriteResult> WriteAsync(string partition, IReadOnlyList<RowWrite> writes);

    /// <summary>Sets the note of an existing row whatever its ETag, keeps its value, and gives it a new ETag.</summary>
    /// <returns>False if there is no such row.</returns>
    ValueTask<bool> AnnotateAsync(string partition, string key, string note);

    /// <summary>Throws if the store answers reads but is known to take no writes, as on a full disk.</summary>
    ValueTask RequireWritableAsync() => ValueTask.CompletedTask;
}

/// <summary>A stored row.</summary>
/// <param name="Key">The key within the partition.</param>
/// <param name="Value">UTF-8 text.</param>
/// <param name="ETag">Differs after every write of the row, also when it was deleted and made again.</param>
/// <param name="Note">What <see cref="ITableStore.AnnotateAsync"/> set since the value was last written.</param>
internal sealed record Row(string Key, byte[] Value, string ETag, string? Note = null);

/// <summary>Part of a range.</summary>
/// <param name="Rows">The rows, in key order.</param>
/// <param name="HasMore">False only when the range is known to end here. Never true for an empty page.</param>
internal sealed record RowPage(IReadOnlyList<Row> Rows, bool HasMore);

/// <summary>The outcome of a batch.</summary>
/// <param name="Applied">False if the condition of a write did not hold.</param>
/// <param name="ETag">The new ETag of the batch's first row, unless that write was a delete.</param>
internal readonly record struct WriteResult(bool Applied, string? ETag)
{
    public static WriteResult Refused => default;
}
