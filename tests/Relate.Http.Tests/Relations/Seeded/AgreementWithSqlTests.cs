using System.Globalization;

namespace Relate.Http.Tests.Relations.Seeded;

/// <summary>Asks the API and SQLite the same random questions. Set <c>RELATE_SEEDS</c> to try more seeds than usual.</summary>
public sealed class AgreementWithSqlTests
{
    private const int QueriesPerSeed = 30;

    public static TheoryData<int, bool> Cases =>
    [
        .. from seed in Enumerable.Range(
            1, int.Parse(Environment.GetEnvironmentVariable("RELATE_SEEDS") ?? "4", CultureInfo.InvariantCulture))
           from isIndexed in new[] { false, true }
           select (seed, isIndexed),
    ];

    [Theory]
    [MemberData(nameof(Cases))]
    public async Task Pages_counts_and_sums_across_relations_are_those_of_SQL(int seed, bool isIndexed)
    {
        var world = new RandomWorld(new Random(seed));
        await using var api = await TestApi.StartAsync(world.Schema(isIndexed), new() { Open = false });
        var (admin, limited) = (await api.WithKeyAsync("admin"), await api.WithKeyAsync("some"));
        var createdAt = await LoadAsync(admin, world);
        using var all = new SqlWorld(world, createdAt, seesAll: true);
        using var shown = new SqlWorld(world, createdAt, seesAll: false);
        var queries = new RandomQueries(world, new Random(seed));

        for (var number = 0; number < QueriesPerSeed; number++)
        {
            var (caller, sql) = number % 2 == 0 ? (admin, all) : (limited, shown);
            var name = world.Pick([.. world.Objects]);
            var (filter, order) = (queries.Filter(name, "x"), queries.Order(name, "x"));
            var (where, from) =
                ($"$where={Uri.EscapeDataString(filter.Json.ToJsonString())}", $"from {name} x where {filter.Sql}");
            var ids = sql.Ask($"select id {from} order by {order.Sql}");
            var limit = Math.Max(world.Pick(1, 7, 100), ids.Count / 5);

            var pages = await caller.WalkAsync($"/{name}s?{where}{order.Parameters}&limit={limit}");
            var count = await caller.MustAsync($"GET /{name}s/count?{where}");
            var sum = await caller.MustAsync($"GET /{name}s/aggregate?{where}&$sum=n");

            var asked = $"query {number} on {name}: {filter.Json.ToJsonString()}{order.Parameters}";
            Assert.True(ids.SequenceEqual(pages), $"{asked}\nSQL: {string.Join(' ', ids)}\nAPI: {string.Join(' ', pages)}");
            Assert.Equal(
                (asked, $"{ids.Count}", sql.Ask($"select coalesce(sum(n), 0) {from}")[0]), (asked, count["count"], sum["sum"]));
        }
    }

    /// <returns>When each record was created, by its id.</returns>
    private static async Task<Dictionary<string, string>> LoadAsync(ApiClient admin, RandomWorld world)
    {
        var createdAt = new Dictionary<string, string>();
        var creates = world.Records.Select((record, position) =>
            $$"""
            { "op": "create", "object": "{{RandomWorld.StoredUnder(record.Object, position)}}",
              "attributes": {{record.Values}} }
            """);
        foreach (var some in creates.Chunk(150))
        {
            var reply = await admin.MustAsync("POST /batch", $$"""{"operations": [{{string.Join(',', some)}}]}""");
            foreach (var record in reply.Json.GetProperty("results").EnumerateArray())
            {
                createdAt[$"{record.GetProperty("id")}"] = $"{record.GetProperty("createdAt")}";
            }
        }

        foreach (var (from, to) in world.Edges)
        {
            await admin.CreateAsync("/relationships", $$"""
                { "type": "likes", "from": { "object": "{{world.Ends.From}}", "id": "{{from}}" },
                  "to": { "object": "{{world.Ends.To}}", "id": "{{to}}" } }
                """);
        }

        return createdAt;
    }
}
