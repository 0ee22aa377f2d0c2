using SQLitePCL;
using static SQLitePCL.raw;

namespace Relate.Embedded;

/// <summary>A prepared statement. Parameters count from 1 and columns from 0, as in SQLite.</summary>
internal sealed class SqliteStatement(SqliteDatabase database, sqlite3_stmt handle) : IDisposable
{
    public SqliteStatement Bind(int parameter, string text) => Checked(sqlite3_bind_text(handle, parameter, text));

    public SqliteStatement Bind(int parameter, long number) => Checked(sqlite3_bind_int64(handle, parameter, number));

    /// <summary>Binds UTF-8 as text, which keeps the file legible in any SQLite browser.</summary>
    public SqliteStatement Bind(int parameter, byte[] utf8) =>
        utf8.Length == 0 ? Bind(parameter, "") : Checked(sqlite3_bind_text(handle, parameter, utf8));

    /// <summary>Moves to the next row. The statement holds its snapshot until <see cref="Reset"/>.</summary>
    public bool Step()
    {
        var code = sqlite3_step(handle);
        database.Check(code);
        return code == SQLITE_ROW;
    }

    public void Reset() => sqlite3_reset(handle);

    /// <summary>Runs a statement that returns no rows, and tells how many it wrote.</summary>
    public int Run()
    {
        try
        {
            Step();
            return database.Changes;
        }
        finally
        {
            Reset();
        }
    }

    public long Number(int column) => sqlite3_column_int64(handle, column);

    public string? Text(int column) => sqlite3_column_text(handle, column).utf8_to_string();

    public byte[] Bytes(int column) => sqlite3_column_blob(handle, column).ToArray();

    public void Dispose() => handle.Dispose();

    private SqliteStatement Checked(int code)
    {
        database.Check(code);
        return this;
    }
}
