using System.Diagnostics;
using Microsoft.Data.Sqlite;
using static SQLitePCL.raw;

namespace Relate.Embedded;

/// <summary>Opens a store's file for writing: lays out a new one, and leaves alone any that is not ours.</summary>
internal static class SqliteFile
{
    /// <summary>"Rela" in ASCII, in the header field that SQLite keeps for naming a file's program.</summary>
    private const int ApplicationId = 0x52656C61;

    private const int LayoutVersion = 1;

    private const string NotADatabase = "it is not a SQLite database, or it is damaged. Choose another path.";

    /// <summary>
    /// An ordinary table with a separate index on the keys. A WITHOUT ROWID table would store the large values in the key tree,
    /// so fewer keys would fit on a page and each commit would rewrite more pages.
    /// </summary>
    private static readonly string Layout = $"""
        CREATE TABLE rows (partition TEXT NOT NULL, key TEXT NOT NULL, etag INTEGER NOT NULL, note TEXT, value TEXT NOT NULL);
        CREATE UNIQUE INDEX rows_by_key ON rows (partition, key);
        PRAGMA application_id = {ApplicationId};
        PRAGMA user_version = {LayoutVersion};
        """;

    /// <summary>
    /// FULL syncs the log at each commit, and fullfsync makes macOS mean it. The log is folded into the file at 32 MB, not
    /// 4, so that pages which every commit touches are copied less often.
    /// </summary>
    private const string WriterSettings = """
        PRAGMA journal_mode = WAL;
        PRAGMA synchronous = FULL;
        PRAGMA fullfsync = ON;
        PRAGMA cache_size = -8192;
        PRAGMA wal_autocheckpoint = 8000;
        PRAGMA journal_size_limit = 67108864;
        """;

    public static bool IsBusy(SqliteException error) => error.SqliteErrorCode is SQLITE_BUSY or SQLITE_LOCKED or SQLITE_PROTOCOL;

    public static SqliteDatabase Open(string path, TimeSpan patience)
    {
        // SQLite takes a file of one byte for an empty one, and would write over it.
        if (new FileInfo(path) is { Exists: true, Length: 1 })
        {
            throw Unusable(path, NotADatabase);
        }

        var started = Stopwatch.GetTimestamp();
        while (true)
        {
            try
            {
                DurableFolder.Create(Path.GetDirectoryName(path) ?? path);
                return OpenOnce(path);
            }
            catch (SqliteException error) when (IsBusy(error))
            {
                // SQLite's own waiting does not cover two connections that both switch a new file to WAL.
                if (Stopwatch.GetElapsedTime(started) > patience)
                {
                    throw new StoreUnavailableException($"Another program keeps the store '{path}' locked.", error);
                }

                Thread.Sleep(Random.Shared.Next(1, 20));
            }
            catch (SqliteException error) when (error.SqliteErrorCode is SQLITE_NOTADB or SQLITE_CORRUPT)
            {
                throw Unusable(path, NotADatabase, error);
            }
            catch (Exception error) when (error is SqliteException or IOException && SqliteFailures.IsDiskFull(path))
            {
                throw StoreUnavailableException.DiskFull($"the store '{path}'", error);
            }
            catch (Exception error) when (error is SqliteException or IOException or UnauthorizedAccessException)
            {
                throw Unusable(path, $"it cannot be written. Check the path and its permissions. {error.Message}", error);
            }
        }
    }

    private static SqliteDatabase OpenOnce(string path)
    {
        var database = new SqliteDatabase(path, create: true);
        try
        {
            if (database.IsReadOnly)
            {
                throw new IOException("The file is read-only.");
            }

            var isBlank = IsBlank(database, path);
            database.Execute(WriterSettings);
            if (isBlank)
            {
                // Another process may have laid it out since, so look again under the write lock.
                database.Execute("BEGIN IMMEDIATE");
                database.Execute(IsBlank(database, path) ? $"{Layout} COMMIT" : "COMMIT");
            }

            return database;
        }
        catch
        {
            database.Dispose();
            throw;
        }
    }

    private static bool IsBlank(SqliteDatabase database, string path)
    {
        using var header = database.Prepare(
            "SELECT application_id, user_version, (SELECT count(*) FROM sqlite_schema) "
            + "FROM pragma_application_id, pragma_user_version");
        header.Step();
        return (header.Number(0), header.Number(1), header.Number(2)) switch
        {
            (0, 0, 0) => true,
            (ApplicationId, LayoutVersion, _) => false,
            (ApplicationId, > LayoutVersion and var version, _) => throw Unusable(
                path, $"it has a newer layout ({version}) than this version reads ({LayoutVersion}). Upgrade Relate Functions."),
            _ => throw Unusable(path, "it is another program's database. Choose another path."),
        };
    }

    private static InvalidOperationException Unusable(string path, string reason, Exception? cause = null) =>
        new($"The store '{path}' cannot be opened: {reason}", cause);
}
