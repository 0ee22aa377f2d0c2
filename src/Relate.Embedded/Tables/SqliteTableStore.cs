using System.Diagnostics;
using Microsoft.Data.Sqlite;
using Relate.Storage;
using static SQLitePCL.raw;

namespace Relate.Embedded;

/// <summary>The table port on a SQLite file, which several processes can share. A write is on disk when it returns.</summary>
internal sealed class SqliteTableStore : ITableStore, IDisposable
{
    private static readonly TimeSpan DefaultPatience = TimeSpan.FromSeconds(15);

    private readonly SemaphoreSlim writerTurn = new(1);
    private readonly SqliteWriter writer;
    private readonly SqliteReaderPool readers;
    private readonly TimeSpan patience;
    private bool disposed;

    /// <param name="path">The file. It and its folder are made if they are missing.</param>
    /// <param name="patience">How long to wait for another process's lock.</param>
    public SqliteTableStore(string path, TimeSpan? patience = null)
    {
        // A full path also keeps SQLite from reading ":memory:" or "file:" as an instruction.
        path = Path.GetFullPath(path);
        this.patience = patience ?? DefaultPatience;
        writer = new SqliteWriter(SqliteFile.Open(path, this.patience));
        readers = new SqliteReaderPool(path, this.patience);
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
        InTurnAsync(() => writer.Write(partition, writes));

    public ValueTask<bool> AnnotateAsync(string partition, string key, string note) =>
        InTurnAsync(() => writer.Annotate(partition, key, note));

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

    private static StoreUnavailableException Unavailable(SqliteException error) => error.SqliteErrorCode switch
    {
        _ when SqliteFile.IsBusy(error) => new(error),
        SQLITE_FULL => new("The disk that holds the store is full.", error),
        SQLITE_CORRUPT or SQLITE_NOTADB => new("The store's file is damaged. Restore it from a backup.", error),
        _ => new($"The store's file could not be read or written. {error.Message}", error),
    };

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
            return ValueTask.FromException<TResult>(Unavailable(error));
        }
    }

    private async ValueTask<TResult> InTurnAsync<TResult>(Func<TResult> write)
    {
        var started = Stopwatch.GetTimestamp();
        await writerTurn.WaitAsync();
        try
        {
            ObjectDisposedException.ThrowIf(disposed, this);
            while (true)
            {
                try
                {
                    return write();
                }
                catch (SqliteException error) when (SqliteFile.IsBusy(error) && Stopwatch.GetElapsedTime(started) < patience)
                {
                    // SQLite's own waiting holds a thread, and backs off so far that a busy process would starve this one.
                    await Task.Delay(1);
                }
            }
        }
        catch (SqliteException error)
        {
            throw Unavailable(error);
        }
        finally
        {
            writerTurn.Release();
        }
    }
}
