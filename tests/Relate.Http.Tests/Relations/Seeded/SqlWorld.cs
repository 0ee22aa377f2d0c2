using Microsoft.Data.Sqlite;

namespace Relate.Http.Tests.Relations.Seeded;

/// <summary>The records that one caller may read, as plain tables in SQLite.</summary>
internal sealed class SqlWorld : IDisposable
{
    private static readonly string[] Columns = ["id", "createdAt", "t", "n", "a", "b", "many", "poly"];

    private readonly SqliteConnection connection = new("Data Source=:memory:");

    /// <param name="world">The records.</param>
    /// <param name="createdAt">When the engine stored each, by id.</param>
    /// <param name="seesAll">False to leave out those that are not <c>shown</c>.</param>
    public SqlWorld(RandomWorld world, Dictionary<string, string> createdAt, bool seesAll)
    {
        connection.Open();
        Ask("create table edge (near, far)");
        Ask("create table named (near, far)");
        foreach (var name in world.Objects)
        {
            var records = world.Records.Where(record => record.Object == name && (seesAll || (bool)record.Values["shown"]!))
                .Select(record => record.Values.ToJsonString()
                    .Insert(1, $"\"createdAt\":\"{createdAt[$"{record.Values["id"]}"]}\","));
            var values = string.Join(", ", Columns.Select(column => $"value ->> '{column}' as {column}"));
            Ask($"create table {name} as select {values} from json_each('[{string.Join(',', records)}]')");
            Ask($"insert into named select x.id, item.value from {name} x, json_each(x.many) item");
            Index(name, "id", "a", "b", "substr(poly, 4)");
        }

        Ask($"create table {RandomWorld.Either} as select * from o0 union all select * from o1");
        Index(RandomWorld.Either, "id");
        Index("named", "near", "far");
        world.Edges.ForEach(edge => Ask($"insert into edge values ('{edge.From}', '{edge.To}')"));
    }

    /// <summary>The first column of each row.</summary>
    public List<string?> Ask(string sql)
    {
        using var command = connection.CreateCommand();
#pragma warning disable CA2100 // The test makes all of this SQL itself.
        command.CommandText = sql;
#pragma warning restore CA2100
        using var reader = command.ExecuteReader();
        var values = new List<string?>();
        while (reader.Read())
        {
            values.Add(reader.GetString(0));
        }

        return values;
    }

    public void Dispose() => connection.Dispose();

    private void Index(string table, params string[] columns)
    {
        foreach (var (number, column) in columns.Index())
        {
            Ask($"create index {table}_{number} on {table} ({column})");
        }
    }
}
