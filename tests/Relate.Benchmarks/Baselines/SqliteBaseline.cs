using Microsoft.Data.Sqlite;

namespace Relate.Benchmarks;

/// <summary>A table, an index and a foreign key in SQLite, synced on each commit as the embedded store is.</summary>
internal sealed class SqliteBaseline(string file) : IBaseline
{
    private const string Columns = "SELECT id, createdAt, title, value, owner FROM deal";

    /// <summary>SQLite's own busy handler sleeps for milliseconds, which would be unfair to the baseline.</summary>
    private static readonly SemaphoreSlim Writer = new(1);

    public Task LoadAsync(IEnumerable<StoredDeal> deals)
    {
        using var connection = Open();
        Command(connection, """
            PRAGMA journal_mode = WAL;
            CREATE TABLE person (id TEXT PRIMARY KEY);
            CREATE TABLE deal (id TEXT PRIMARY KEY, createdAt INTEGER, title TEXT, value NUMERIC, owner TEXT REFERENCES person);
            CREATE INDEX deal_owner ON deal (owner, createdAt DESC);
            """).ExecuteNonQuery();
        using var transaction = connection.BeginTransaction();
        foreach (var deal in deals)
        {
            using var owner = Command(connection, "INSERT OR IGNORE INTO person VALUES ($0)", deal.Owner);
            owner.ExecuteNonQuery();
            Insert(connection, deal);
        }

        transaction.Commit();
        return Task.CompletedTask;
    }

    public Task<StoredDeal?> GetAsync(string id) => Task.FromResult(Select($"{Columns} WHERE id = $0", id).FirstOrDefault());

    public Task<List<StoredDeal>> PageAsync(string owner, int limit) =>
        Task.FromResult(Select($"{Columns} WHERE owner = $0 ORDER BY createdAt DESC LIMIT $1", owner, limit));

    public Task<(int Count, decimal Sum)> SumAsync(string owner)
    {
        using var connection = Open();
        using var command = Command(connection, "SELECT count(*), total(value) FROM deal WHERE owner = $0", owner);
        using var reader = command.ExecuteReader();
        reader.Read();
        return Task.FromResult((reader.GetInt32(0), reader.GetDecimal(1)));
    }

    public async Task CreateAsync(StoredDeal deal)
    {
        await Writer.WaitAsync();
        try
        {
            using var connection = Open();
            Insert(connection, deal);
        }
        finally
        {
            Writer.Release();
        }
    }

    private static void Insert(SqliteConnection connection, StoredDeal deal)
    {
        using var command = Command(
            connection,
            "INSERT INTO deal VALUES ($0, $1, $2, $3, $4)",
            [deal.Id, deal.CreatedAt.ToUnixTimeMilliseconds(), deal.Title, deal.Value, deal.Owner]);
        command.ExecuteNonQuery();
    }

    private static SqliteCommand Command(SqliteConnection connection, string sql, params object[] values)
    {
        var command = connection.CreateCommand();
        command.CommandText = sql;
        command.Parameters.AddRange(values.Select((value, index) => new SqliteParameter($"${index}", value)));
        return command;
    }

    private List<StoredDeal> Select(string sql, params object[] values)
    {
        using var connection = Open();
        using var command = Command(connection, sql, values);
        using var reader = command.ExecuteReader();
        var deals = new List<StoredDeal>();
        while (reader.Read())
        {
            var createdAt = DateTimeOffset.FromUnixTimeMilliseconds(reader.GetInt64(1));
            deals.Add(
                new StoredDeal(reader.GetString(0), createdAt, reader.GetString(2), reader.GetDecimal(3), reader.GetString(4)));
        }

        return deals;
    }

    /// <summary>Connections are pooled. This build of SQLite enforces foreign keys and syncs fully by default.</summary>
    private SqliteConnection Open()
    {
        var connection = new SqliteConnection($"Data Source={file}");
        connection.Open();
        return connection;
    }
}
