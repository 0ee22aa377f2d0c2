using System.Diagnostics;
using Microsoft.Data.Sqlite;
using Relate.Storage;

namespace Relate.Embedded;

/// <summary>The table port on a SQLite file, which several processes can share. A write is on disk when it returns.</summary>
internal sealed class SqliteTableStore : ITableStore, IDisposable
{
    /// <summary>Holds the row that a probe writes and deletes again. No workspace can have this name.</summary>
    private const string ProbePartition = "$probe";
    private const int LeastProbeBytes = 64 * 1024;

    private static readonly TimeSpan DefaultPatience = TimeSpan.FromSeconds(15);

    /// <summary>If no write has met another process's lock for this long, the next one to meet it starts a new wait.</summary>
    private static readonly TimeSpan LockMemory = TimeSpan.FromSeconds(2);

    private readonly SemaphoreSlim writerTurn = new(1);
    private readonly SqliteWriter writer;
    private readonly SqliteReaderPool readers;
    private readonly TimeSpan patience;
    private readonly string path;

    /// <summary>When writes first and last met another process's lock, since the last one that got through.</summary>
    private (long First, long Last)? lockSeen;

    /// <summary>The size of the last write that the disk refused, or 0 once a probe of that size has succeeded.</summary>
    private volatile int refusedBytes;
    private bool disposed;

    /// <param name="path">The file. It and its folder are made if they are missing.</param>
    /// <param name="patience">How long to wait for another process's lock.</param>
    /// <param name="configureWriter">Is given the connection that writes, on which a test can limit the file's size.</param>
    public SqliteTableStore(string path, TimeSpan? patience = null, Action<SqliteDatabase>? configureWriter = null)
    {
        // A full path also keeps SQLite from reading ":memory:" or "file:" as an instruction.
        this.path = Path.GetFullPath(path);
        this.patience = patience ?? DefaultPatience;
        var database = SqliteFile.Open(this.path, this.patience);
        configureWriter?.Invoke(database);
        writer = new SqliteWriter(database);
        readers = new SqliteReaderPool(this.path, this.patience);
    }

    public ValueTask<Row?> GetAsync(string partition, string key, CancellationToken cancellationToken) =>
        ReadAsync((partition, key), static (reader, row) => reader.Get(row.partition, row.key), cancellationToken);

    public ValueTask<RowPage> ScanAsync(string partition, KeyRange range, int limit, CancellationToken cancellationToken)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(limit);
        return ReadAsync(
            (partition, range, limit),
            static (reader, page) => reader.Scan(page.partition, page.range, page.limit),
            cancellationToken);
    }

    public ValueTask<WriteResult> WriteAsync(string partition, IReadOnlyList<RowWrite> writes) =>
        InTurnAsync(() => writer.Write(partition, writes), writes);

    public ValueTask<bool> AnnotateAsync(string partition, string key, string note) =>
        InTurnAsync(() => writer.Annotate(partition, key, note), []);

    /// <remarks>
    /// After the disk has refused a write, only another write can show that it has recovered. An instance that is not ready
    /// gets no requests, so this method makes that write itself.
    /// </remarks>
    public async ValueTask RequireWritableAsync()
    {
        if (SqliteFailures.IsDiskFull(path))
        {
            throw StoreUnavailableException.DiskFull("the store");
        }

        if (refusedBytes is > 0 and var bytes)
        {
            var filler = new byte[bytes];
            Array.Fill(filler, (byte)' ');
            await WriteAsync(ProbePartition, [RowWrite.Put(ProbePartition, filler)]);
            await WriteAsync(ProbePartition, [RowWrite.Delete(ProbePartition)]);
            refusedBytes = 0;
        }
    }

    public void Dispose()
    {
        // The writer closes last, so that it folds the log into the file.
        readers.Dispose();
        writerTurn.Wait();
        try
        {
            disposed = true;
            writer.Dispose();
        }
        finally
        {
            writerTurn.Release();
        }
    }

    private ValueTask<TResult> ReadAsync<TArguments, TResult>(
        TArguments arguments, Func<SqliteReader, TArguments, TResult> read, CancellationToken cancellationToken)
    {
        if (cancellationToken.IsCancellationRequested)
        {
            return ValueTask.FromCanceled<TResult>(cancellationToken);
        }

        try
        {
            return ValueTask.FromResult(readers.Read(arguments, read));
        }
        catch (SqliteException error)
        {
            return ValueTask.FromException<TResult>(SqliteFailures.Describe(error));
        }
    }

    /// <param name="write">Runs while no other write of this process does.</param>
    /// <param name="rows">What it writes, whose size a later probe must find room for if the disk refuses it.</param>
    private async ValueTask<TResult> InTurnAsync<TResult>(Func<TResult> write, IReadOnlyList<RowWrite> rows)
    {
        await writerTurn.WaitAsync();
        try
        {
            ObjectDisposedException.ThrowIf(disposed, this);
            while (true)
            {
                try
                {
                    var result = write();
                    lockSeen = null;
                    return result;
                }
                catch (SqliteException error) when (SqliteFile.IsBusy(error) && MayWaitForLock())
                {
                    // SQLite's own waiting holds a thread, and backs off so far that a busy process would starve this one.
                    await Task.Delay(1);
                }
            }
        }
        catch (SqliteException error)
        {
            if (SqliteFailures.IsOfDisk(error))
            {
                refusedBytes = Math.Max(LeastProbeBytes, rows.Sum(row => row.Value?.Length ?? 0));
            }

            throw SqliteFailures.Describe(error);
        }
        finally
        {
            writerTurn.Release();
        }
    }

    /// <summary>Whether to keep waiting. Queued writes share one deadline, or the third would wait three times as long.</summary>
    private bool MayWaitForLock()
    {
        var now = Stopwatch.GetTimestamp();
        var first = lockSeen is { } seen && Stopwatch.GetElapsedTime(seen.Last, now) < LockMemory ? seen.First : now;
        lockSeen = (first, now);
        return Stopwatch.GetElapsedTime(first, now) < patience;
    }
}
