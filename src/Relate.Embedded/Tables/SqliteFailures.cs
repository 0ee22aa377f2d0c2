using Microsoft.Data.Sqlite;
using static SQLitePCL.raw;

namespace Relate.Embedded;

/// <summary>Turns SQLite's errors into messages for an operator. API callers see them too, so they name no path.</summary>
internal static class SqliteFailures
{
    /// <summary>With less room than this, a disk counts as full: one large record could use it up.</summary>
    private const long LeastFreeBytes = 1024 * 1024;

    public static bool IsOfDisk(SqliteException error) => error.SqliteErrorCode is SQLITE_FULL or SQLITE_IOERR or SQLITE_READONLY;

    public static bool IsDiskFull(string path)
    {
        try
        {
            // Some network and virtual file systems report no size at all.
            return new DriveInfo(Path.GetDirectoryName(path)!) is { TotalSize: > 0, AvailableFreeSpace: < LeastFreeBytes };
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            return false;
        }
    }

    public static StoreUnavailableException Describe(SqliteException error) => error.SqliteErrorCode switch
    {
        _ when SqliteFile.IsBusy(error) =>
            new("Another program keeps the store's file locked. Try again when it has finished.", error) { IsFinal = true },
        SQLITE_FULL => StoreUnavailableException.DiskFull("the store", error),
        SQLITE_CORRUPT or SQLITE_NOTADB => new("The store's file is damaged. Restore it from a backup.", error),
        SQLITE_IOERR =>
            new("The store's file could not be read or written. Its disk may be full, over a quota or failing.", error),
        _ => new($"The store's file could not be read or written. {error.Message}", error),
    };
}
