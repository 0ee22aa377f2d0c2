using Microsoft.Data.Sqlite;
using SQLitePCL;
using static SQLitePCL.raw;

namespace Relate.Embedded;

/// <summary>
/// One connection, for one thread at a time. It uses SQLite's own handles because ADO.NET allocates a reader and rebinds
/// parameters by name on every call, and every request reads at least one row.
/// </summary>
internal sealed class SqliteDatabase : IDisposable
{
    private readonly sqlite3 handle;
    private readonly List<SqliteStatement> statements = [];

    static SqliteDatabase() => Batteries_V2.Init();

    public SqliteDatabase(string path, bool create)
    {
        var flags = SQLITE_OPEN_READWRITE | SQLITE_OPEN_NOMUTEX | (create ? SQLITE_OPEN_CREATE : 0);
        var code = sqlite3_open_v2(path, out handle, flags, null);
        if (code != SQLITE_OK)
        {
            handle.Dispose();
            throw new SqliteException(sqlite3_errstr(code).utf8_to_string(), code);
        }
    }

    /// <summary>SQLite falls back to reading when it may not write the file.</summary>
    public bool IsReadOnly => sqlite3_db_readonly(handle, "main") == 1;

    public bool InTransaction => sqlite3_get_autocommit(handle) == 0;

    /// <summary>The rows that the last statement wrote.</summary>
    public int Changes => sqlite3_changes(handle);

    /// <summary>Makes statements block for up to this long when another connection holds a lock.</summary>
    public void WaitForLocks(TimeSpan patience) => Check(sqlite3_busy_timeout(handle, (int)patience.TotalMilliseconds));

    public void Execute(string sql) => Check(sqlite3_exec(handle, sql));

    /// <summary>Compiles a statement that lives as long as the connection.</summary>
    public SqliteStatement Prepare(string sql)
    {
        Check(sqlite3_prepare_v2(handle, sql, out var compiled));
        var statement = new SqliteStatement(this, compiled);
        statements.Add(statement);
        return statement;
    }

    public void Check(int code) => SqliteException.ThrowExceptionForRC(code, handle);

    public void Dispose()
    {
        statements.ForEach(statement => statement.Dispose());
        handle.Dispose();
    }
}
