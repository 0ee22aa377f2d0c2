using Relate.Storage;

namespace Relate.Embedded;

/// <summary>A connection that reads rows, for one thread at a time. Each call sees the latest commit of any process.</summary>
internal sealed class SqliteReader : IDisposable
{
    private readonly SqliteDatabase database;
    private readonly SqliteStatement get;
    private readonly SqliteStatement scan;

    public SqliteReader(string path, TimeSpan patience)
    {
        database = new SqliteDatabase(path, create: false);
        try
        {
            // A reader waits only in the moment when another process recovers or removes the log.
            database.WaitForLocks(patience);

            // Every commit empties a reader's cache, so a large one would seldom pay.
            database.Execute("PRAGMA query_only = ON; PRAGMA cache_size = -2048");
            get = database.Prepare("SELECT etag, note, value FROM rows WHERE partition = ?1 AND key = ?2");
            scan = database.Prepare(
                "SELECT etag, note, value, key FROM rows WHERE partition = ?1 AND key >= ?2 AND key < ?3 ORDER BY key");
        }
        catch
        {
            database.Dispose();
            throw;
        }
    }

    public Row? Get(string partition, string key)
    {
        try
        {
            return get.Bind(1, partition).Bind(2, key).Step() ? Current(get, key) : null;
        }
        finally
        {
            get.Reset();
        }
    }

    public RowPage Scan(string partition, KeyRange range, int limit)
    {
        try
        {
            scan.Bind(1, partition).Bind(2, range.From).Bind(3, range.To);
            var rows = new List<Row>();
            var bytes = 0;
            while (scan.Step())
            {
                if (rows.Count == limit || bytes > TableLimits.PageBytes)
                {
                    return new RowPage(rows, HasMore: true);
                }

                rows.Add(Current(scan, scan.Text(3)!));
                bytes += rows[^1].Value.Length;
            }

            return new RowPage(rows, HasMore: false);
        }
        finally
        {
            scan.Reset();
        }
    }

    public void Dispose() => database.Dispose();

    private static Row Current(SqliteStatement statement, string key) =>
        new(key, statement.Bytes(2), SqliteETag.Format(statement.Number(0)), statement.Text(1));
}
