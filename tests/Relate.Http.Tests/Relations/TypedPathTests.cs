using Microsoft.Extensions.DependencyInjection;
using static Relate.QueryFunctions;

namespace Relate.Http.Tests.Relations;

public sealed class TypedPathTests
{
    [Fact]
    public async Task A_lambda_follows_refs_and_asks_any_or_all_of_a_relation()
    {
        await using var app = await TestApp.StartAsync("""
            { "objects": {
                "team": { "attributes": { "name": "text" } },
                "chore": { "attributes": {
                  "size": "number", "team": { "type": "ref", "object": "team" },
                  "helpers": { "type": "ref", "object": "team", "many": true } } } },
              "relationships": { "backs": { "from": "team", "to": "chore" } } }
            """);
        await app.CreateAsync("team", ["""{"id": "a", "name": "Ants"}""", """{"id": "b", "name": "Bees"}"""]);
        await app.CreateAsync("chore",
            ["""{"id": "x", "size": 1, "team": "a", "helpers": ["b"]}""", """{"id": "y", "size": 5}"""]);
        var db = app.Services.GetRequiredService<RelateDatabase>();
        var (teams, chores) = (db.Set<Team>(), db.Set<Chore>());

        Assert.Equal("x", await IdsAsync(
            chores.Where(chore => Follow<Team>(chore.Team).Name!.StartsWith("An", StringComparison.Ordinal))));
        Assert.Equal("y", await IdsAsync(chores.Where(chore => Follow<Team>(chore.Team).Name != "Ants")));
        Assert.Equal("x", await IdsAsync(chores.Where(chore => FollowAll<Team>(chore.Helpers).Any(team => team.Name == "Bees"))));
        Assert.Equal("a", await IdsAsync(teams.Where(team => Referring<Chore>(team, chore => chore.Team).Any())));
        Assert.Equal("b", await IdsAsync(
            teams.Where(team => Referring<Chore>(team, chore => chore.Team).All(chore => chore.Size > 1))));
        Assert.Equal("a b", await IdsAsync(teams.Where(team => !Related<Chore>(team, "backs").Any())));
        Assert.Contains("only the related record", Assert.Throws<NotSupportedException>(
            () => teams.Where(team => Related<Chore>(team, "backs").Any(chore => chore.Team == team.Name))).Message);
    }

    private static async Task<string> IdsAsync<T>(RecordQuery<T> query)
        where T : RelateRecord =>
        string.Join(' ', (await query.ToListAsync()).Select(record => record.Id).Order(StringComparer.Ordinal));

    public sealed record Team(string? Name) : RelateRecord;

    public sealed record Chore(int? Size, string? Team, IReadOnlyList<string>? Helpers) : RelateRecord;
}
