using Relate.Storage;

namespace Relate.Embedded;

/// <summary>The connection that writes, for one thread at a time. It never waits for another process's lock.</summary>
internal sealed class SqliteWriter(SqliteDatabase database) : IDisposable
{
    private const string Insert = "INSERT INTO rows (partition, key, etag, value) VALUES (?1, ?2, ?3, ?4) ON CONFLICT DO";
    private const string SetValue = "SET etag = ?3, note = NULL, value = ?4";
    private const string WhereKey = "WHERE partition = ?1 AND key = ?2";

    private readonly SqliteStatement begin = database.Prepare("BEGIN IMMEDIATE");
    private readonly SqliteStatement commit = database.Prepare("COMMIT");
    private readonly SqliteStatement rollback = database.Prepare("ROLLBACK");
    private readonly SqliteStatement insert = database.Prepare($"{Insert} NOTHING");
    private readonly SqliteStatement put = database.Prepare($"{Insert} UPDATE {SetValue}");
    private readonly SqliteStatement replace = database.Prepare($"UPDATE rows {SetValue} {WhereKey} AND etag = ?5");
    private readonly SqliteStatement delete = database.Prepare($"DELETE FROM rows {WhereKey}");
    private readonly SqliteStatement deleteIfMatch = database.Prepare($"DELETE FROM rows {WhereKey} AND etag = ?3");
    private readonly SqliteStatement annotate = database.Prepare($"UPDATE rows SET etag = ?3, note = ?4 {WhereKey}");

    public WriteResult Write(string partition, IReadOnlyList<RowWrite> writes)
    {
        var etag = SqliteETag.Next();
        begin.Run();
        try
        {
            for (var index = 0; index < writes.Count; index++)
            {
                if (!TryApply(partition, writes[index], etag))
                {
                    return WriteResult.Refused;
                }
            }

            commit.Run();
            var wroteFirstRow = writes is [{ Kind: not RowWriteKind.Delete }, ..];
            return new WriteResult(Applied: true, wroteFirstRow ? SqliteETag.Format(etag) : null);
        }
        finally
        {
            if (database.InTransaction)
            {
                rollback.Run();
            }
        }
    }

    public bool Annotate(string partition, string key, string note) =>
        annotate.Bind(1, partition).Bind(2, key).Bind(3, SqliteETag.Next()).Bind(4, note).Run() == 1;

    public void Dispose() => database.Dispose();

    private bool TryApply(string partition, RowWrite write, long etag)
    {
        return write switch
        {
            { Kind: RowWriteKind.Insert } => WithValue(insert).Run() == 1,
            { Kind: RowWriteKind.Put } => WithValue(put).Run() == 1,
            { Kind: RowWriteKind.Replace } => WithValue(replace).Bind(5, SqliteETag.Parse(write.ETag)).Run() == 1,
            { ETag: null } => WithKey(delete).Run() is 0 or 1,
            _ => WithKey(deleteIfMatch).Bind(3, SqliteETag.Parse(write.ETag)).Run() == 1,
        };

        SqliteStatement WithKey(SqliteStatement statement) => statement.Bind(1, partition).Bind(2, write.Key);

        SqliteStatement WithValue(SqliteStatement statement) => WithKey(statement).Bind(3, etag).Bind(4, write.Value!);
    }
}
