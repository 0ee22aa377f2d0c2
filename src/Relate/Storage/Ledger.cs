using System.Runtime.CompilerServices;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace Relate.Storage;

/// <summary>A row of a <see cref="Ledger"/>, with the ETag that guards a change to it.</summary>
internal sealed record LedgerRow<T>(string Key, T Value, string ETag);

/// <summary>
/// Bookkeeping rows that are read and written outside any transaction. They leave no log entry and never move a head, so
/// they hold up no write; each is guarded by its own ETag alone.
/// </summary>
internal sealed class Ledger(ITableStore store, string partition)
{
    private const string ExpiryPrefix = "expiring!";

    private static readonly JsonSerializerOptions Format = new(JsonSerializerDefaults.Web)
    {
        Encoder = JsonText.WriterOptions.Encoder,
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
        Converters = { new InstantConverter() },
    };

    private readonly MeasuredTable table = new(store);

    /// <summary>For what belongs to no one workspace. A workspace's name cannot start with an underscore.</summary>
    public static Ledger Shared(ITableStore store) => new(store, "_work");

    public static byte[] Encode<T>(T value) => JsonSerializer.SerializeToUtf8Bytes(value, Format);

    public async ValueTask<LedgerRow<T>?> GetAsync<T>(string key, CancellationToken cancellationToken) =>
        await table.GetAsync(partition, key, cancellationToken).ConfigureAwait(false) is { } row ? Decode<T>(row) : null;

    public async IAsyncEnumerable<LedgerRow<T>> ScanAsync<T>(
        KeyRange range, int pageRows, [EnumeratorCancellation] CancellationToken cancellationToken)
    {
        for (KeyRange? rest = range; rest is { IsEmpty: false } next;)
        {
            var page = await table.ScanAsync(partition, next, pageRows, cancellationToken).ConfigureAwait(false);
            foreach (var row in page.Rows)
            {
                yield return Decode<T>(row);
            }

            rest = page.HasMore ? next.After(page.Rows[^1].Key) : null;
        }
    }

    public IAsyncEnumerable<LedgerRow<T>> ScanAsync<T>(string prefix, CancellationToken cancellationToken) =>
        ScanAsync<T>(KeyRange.StartingWith(prefix), TableLimits.PageRows, cancellationToken);

    public async ValueTask PutAsync<T>(string key, T value) =>
        await TryWriteAsync(RowWrite.Put(key, Encode(value))).ConfigureAwait(false);

    /// <summary>Writes a row that still has <paramref name="etag"/>, or with none, that does not exist yet.</summary>
    /// <returns>Null if it was refused, which may also follow a write that landed and whose reply was lost.</returns>
    public async ValueTask<LedgerRow<T>?> TrySwapAsync<T>(string key, T value, string? etag)
    {
        var write = etag is null ? RowWrite.Insert(key, Encode(value)) : RowWrite.Replace(key, Encode(value), etag);
        return await table.WriteAsync(partition, [write]).ConfigureAwait(false) is { Applied: true, ETag: { } written }
            ? new LedgerRow<T>(key, value, written)
            : null;
    }

    /// <summary>Deletes a row unless it has been written since it was read.</summary>
    public ValueTask<bool> TryDeleteAsync<T>(LedgerRow<T> row) => TryWriteAsync(RowWrite.Delete(row.Key, row.ETag));

    /// <summary>Applies all the writes or none.</summary>
    public async ValueTask<bool> TryWriteAsync(params IReadOnlyList<RowWrite> writes) =>
        (await table.WriteAsync(partition, writes).ConfigureAwait(false)).Applied;

    /// <summary>Applies small writes, in as many batches as they take.</summary>
    public async ValueTask WriteAllAsync(IEnumerable<RowWrite> writes)
    {
        foreach (var batch in writes.Chunk(TableLimits.BatchRows))
        {
            await TryWriteAsync(batch).ConfigureAwait(false);
        }
    }

    /// <summary>Deletes the rows of a range that have expired, except any that are written meanwhile.</summary>
    /// <returns>How many were deleted.</returns>
    public ValueTask<int> DeleteAsync<T>(KeyRange range, Func<T, bool> hasExpired, CancellationToken cancellationToken) =>
        DeleteAsync(ScanAsync<T>(range, TableLimits.PageRows, cancellationToken).Where(row => hasExpired(row.Value)));

    /// <summary>
    /// Deletes the expired rows under a prefix. It stores how far it came, so a pass that is cancelled goes on from there.
    /// Otherwise a long run of live rows could keep every pass from reaching the expired ones behind it.
    /// </summary>
    public async Task ExpireAsync<T>(string prefix, Func<T, bool> hasExpired, CancellationToken cancellationToken)
    {
        var (all, progressKey) = (KeyRange.StartingWith(prefix), ExpiryPrefix + prefix);
        var reached = (await GetAsync<string>(progressKey, cancellationToken).ConfigureAwait(false))?.Value;
        var pages = ScanAsync<T>(reached is null ? all : all.After(reached), TableLimits.PageRows, cancellationToken)
            .Chunk(TableLimits.PageRows);
        await foreach (var rows in pages.ConfigureAwait(false))
        {
            await DeleteAsync(rows.Where(row => hasExpired(row.Value)).ToAsyncEnumerable()).ConfigureAwait(false);
            if (rows.Length == TableLimits.PageRows)
            {
                await PutAsync(progressKey, reached = rows[^1].Key).ConfigureAwait(false);
            }
        }

        if (reached is not null)
        {
            await TryWriteAsync(RowWrite.Delete(progressKey)).ConfigureAwait(false);
        }
    }

    /// <summary>Deletes rows, except any that have been written since they were read.</summary>
    /// <returns>How many were deleted.</returns>
    public async ValueTask<int> DeleteAsync<T>(IAsyncEnumerable<LedgerRow<T>> unwanted)
    {
        var deleted = 0;
        await foreach (var rows in unwanted.Chunk(TableLimits.BatchRows).ConfigureAwait(false))
        {
            if (await TryWriteAsync([.. rows.Select(row => RowWrite.Delete(row.Key, row.ETag))]).ConfigureAwait(false))
            {
                deleted += rows.Length;
                continue;
            }

            foreach (var row in rows)
            {
                deleted += await TryDeleteAsync(row).ConfigureAwait(false) ? 1 : 0;
            }
        }

        return deleted;
    }

    private static LedgerRow<T> Decode<T>(Row row) => new(row.Key, JsonSerializer.Deserialize<T>(row.Value, Format)!, row.ETag);
}
