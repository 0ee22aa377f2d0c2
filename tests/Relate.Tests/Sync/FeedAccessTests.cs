using Relate.Engine;
using Relate.Lists;
using Relate.Model;
using Relate.Relationships;
using Relate.Sync;

namespace Relate.Tests.Sync;

public sealed class FeedAccessTests
{
    private const string Schema = """{ "objects": { "task": { "attributes": { "owner": "text", "secret": "text" } } } }""";

    private static readonly FeedQuery Everything = new(null, Limit: 3) { WithRelationships = true, WithLists = true };

    public static TheoryData<int> Seeds => [.. Enumerable.Range(1, 4)];

    [Fact]
    public async Task A_record_that_leaves_the_view_is_a_delete_and_one_never_in_it_is_never_named()
    {
        await using var app = await TestApp.StartAsync(Schema);
        var ada = app.Engine.Open(new Owner("ada"));
        var reader = new FeedFollower(Everything);
        await app.CreateAsync("task", ["""{"id":"a","owner":"ada","secret":"x"}""", """{"id":"b","owner":"bo"}"""]);
        await reader.CatchUpAsync(ada);
        Assert.DoesNotContain("secret", reader.Copy["task/a"]);

        await app.UpdateAsync("task", "b", """{"secret":"y"}""");
        await app.DeleteAsync("task", "b");
        await app.UpdateAsync("task", "a", """{"owner":"bo"}""");
        await app.DeleteAsync("task", "a");
        await reader.CatchUpAsync(ada);

        Assert.Equal(["put task/a", "delete task/a"], reader.Heard);
        await Assert.ThrowsAsync<SyncExpiredException>(() => reader.ReadPageAsync(app.Engine.Open(new Owner("bo"))));
    }

    [Fact]
    public async Task A_relationship_comes_when_both_ends_are_in_view_and_goes_with_either()
    {
        await using var app = await TestApp.StartAsync(Schema);
        var ada = app.Engine.Open(new Owner("ada"));
        var reader = new FeedFollower(Everything);
        await app.CreateAsync("task", ["""{"id":"a","owner":"ada"}""", """{"id":"b","owner":"bo"}"""]);
        var link = await RelateAsync(app, "a", "b");
        Assert.Equal(["put task/a"], await reader.CatchUpAsync(ada));

        await app.UpdateAsync("task", "b", """{"owner":"ada"}""");
        Assert.Equal(["put task/b", $"put _relationship/{link}"], await reader.CatchUpAsync(ada));

        await app.DeleteAsync("task", "b");
        Assert.Equal(["delete task/b", $"delete _relationship/{link}"], await reader.CatchUpAsync(ada));
    }

    [Fact]
    public async Task A_relationship_that_ended_before_its_record_came_into_view_is_never_named()
    {
        await using var app = await TestApp.StartAsync(Schema);
        var ada = app.Engine.Open(new Owner("ada"));
        var reader = new FeedFollower(Everything);
        await app.CreateAsync("task", ["""{"id":"a","owner":"ada"}""", """{"id":"b","owner":"bo"}"""]);
        await reader.CatchUpAsync(ada);

        var link = await RelateAsync(app, "a", "b");
        await app.WriteAsync(work => new RelationshipStore(work).DeleteAsync(link));
        await app.UpdateAsync("task", "b", """{"owner":"ada"}""");

        Assert.Equal(["put task/b"], await reader.CatchUpAsync(ada));
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public async Task A_slow_reader_ends_with_what_a_new_one_gets_whatever_moves_in_and_out_of_view(int seed)
    {
        await using var app = await TestApp.StartAsync(Schema);
        var ada = app.Engine.Open(new Owner("ada"));
        var random = new Random(seed);
        var list = await ada.WriteAsync(
            work =>
                new ListStore(work).CreateAsync(TestApp.Json("""{"name":"Mine","object":"task","type":"static"}""")), default);
        await app.CreateAsync("task", """{"id":"stranger","owner":"bo"}""");
        await app.CreateAsync("task", Enumerable.Range(0, 6).Select(number => $$"""{"id":"t{{number}}","owner":"ada"}"""));
        var readers = new List<FeedFollower>();
        var linksHeld = 0;

        for (var step = 1; step <= 150; step++)
        {
            await ChangeSomethingAsync(app, list.Id, random);
            readers.AddRange(step % 20 == 1 ? [new FeedFollower(Everything)] : []);
            await readers[random.Next(readers.Count)].ReadPageAsync(ada);
            if (step % 50 == 0)
            {
                var fresh = new FeedFollower(Everything);
                await Task.WhenAll(readers.Append(fresh).Select(reader => reader.CatchUpAsync(ada)));
                Assert.All(readers, reader => Assert.Equal(fresh.Copy, reader.Copy));
                linksHeld += fresh.Copy.Keys.Count(key => key.StartsWith("_relationship", StringComparison.Ordinal));
            }
        }

        Assert.True(linksHeld > 0);
        Assert.DoesNotContain(
            readers.SelectMany(reader => reader.Heard.Concat(reader.Copy.Values)), text => text.Contains("stranger"));
    }

    private static async Task ChangeSomethingAsync(TestApp app, string listId, Random random)
    {
        var id = $"t{random.Next(6)}";
        var anyId = random.Next(7) is < 6 and var number ? $"t{number}" : "stranger";
        var owner = random.Next(3) == 0 ? "bo" : "ada";
        var links = await app.ReadAsync(work => work.UncheckedRows.PageAsync(new Query(Relationship.Schema, Filter.All)));
        switch (random.Next(12))
        {
            case < 3:
                await app.UpdateAsync("task", id, $$"""{"owner":"{{owner}}"}""");
                break;
            case 3:
                await app.DeleteAsync("task", id);
                await app.CreateAsync("task", $$"""{"id":"{{id}}","owner":"{{owner}}"}""");
                break;
            case 4 when links.Records is { Count: > 0 } all:
                var link = all[random.Next(all.Count)];
                await app.WriteAsync(work => new RelationshipStore(work).DeleteAsync(link.Id));
                break;
            case 5 or 6:
                await app.WriteAsync(work => new ListEntries(work).AddAsync(listId, [anyId]));
                break;
            case 7:
                await app.WriteAsync(work => new ListEntries(work).RemoveAsync(listId, [anyId]));
                break;
            default:
                await RelateAsync(app, id, anyId);
                break;
        }
    }

    private static async Task<string> RelateAsync(TestApp app, string from, string to)
    {
        var json = $$"""{"from":{"object":"task","id":"{{from}}"},"to":{"object":"task","id":"{{to}}"},"type":"blocks"}""";
        return (await app.WriteAsync(work => new RelationshipStore(work).CreateAsync(TestApp.Json(json)))).Record.Id;
    }

    /// <summary>Reaches the tasks that name them as owner, less their secrets.</summary>
    private sealed class Owner(string name) : Caller
    {
        public override ValueTask<AccessPolicy> ResolveAsync(UnitOfWork work) => new(new Policy(name));

        private sealed class Policy(string name) : AccessPolicy
        {
            public override string CallerId => name;

            public override bool IsAdmin => false;

            public override Filter Reach(ObjectSchema schema, Operation operation) =>
                Filter.Equal(schema.RequireField("owner"), name);

            public override IReadOnlySet<string> Hidden(ObjectSchema schema) => new HashSet<string> { "secret" };
        }
    }
}
