using System.Text;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Time.Testing;
using Relate.Housekeeping;
using Relate.Migrations;
using Relate.Storage;
using Relate.Sync;

namespace Relate.Tests.Sync;

public sealed class FeedTests
{
    private const string Schema = """
        { "objects": {
            "project": { "attributes": { "name": "text" } },
            "task": { "attributes": {
              "title": "text",
              "project": { "type": "ref", "object": "project", "onDelete": "cascade" },
              "after": { "type": "ref", "object": "task", "onDelete": "set_null" } } } } }
        """;

    [Theory]
    [InlineData(false, StoreKind.Embedded)]
    [InlineData(true, StoreKind.Embedded)]
    [InlineData(true, StoreKind.Tables)]
    internal async Task Writes_under_a_frozen_clock_arrive_once_each_in_pages_of_100(bool fromTheLog, StoreKind kind)
    {
        await using var app = await TestApp.StartAsync(
            Schema, kind, relate => relate.Services.AddSingleton<TimeProvider>(new FakeTimeProvider()));
        var reader = new FeedFollower(new FeedQuery(null, Limit: 100));
        if (fromTheLog)
        {
            await reader.CatchUpAsync(app.Session);
        }

        var written = await Task.WhenAll(Enumerable.Range(0, 250).Select(_ => app.CreateAsync("task")));
        await using var other = app.Another();
        FeedPage[] pages =
        [
            await reader.ReadPageAsync(app.Session),
            await reader.ReadPageAsync(other.Session),
            await reader.ReadPageAsync(app.Session),
        ];

        Assert.Single(written.DistinctBy(record => record.CreatedAt));
        Assert.Equal([(100, true), (100, true), (50, false)], pages.Select(page => (page.Changes.Count, page.More)));
        Assert.Equal(written.Select(record => $"put task/{record.Id}").Order(), reader.Heard.Order());
        Assert.Empty(await reader.CatchUpAsync(app.Session));
    }

    [Fact]
    public async Task Writes_between_the_first_pages_are_neither_missed_nor_repeated()
    {
        await using var app = await TestApp.StartAsync(Schema);
        await app.CreateAsync("task", "bdfh".Select(id => $$"""{"id":"{{id}}"}"""));
        var reader = new FeedFollower(new FeedQuery(null, Limit: 2));
        await reader.ReadPageAsync(app.Session);

        await app.CreateAsync("task", ["""{"id":"a"}""", """{"id":"e"}"""]);
        await app.UpdateAsync("task", "d", """{"title":"behind the reader"}""");
        await app.UpdateAsync("task", "f", """{"title":"ahead of the reader"}""");
        await app.DeleteAsync("task", "b");
        await app.DeleteAsync("task", "h");

        Assert.Equal(
            ["put task/a", "put task/d", "delete task/b", "put task/e", "put task/f"], await reader.CatchUpAsync(app.Session));
        Assert.Contains("ahead of the reader", reader.Copy["task/f"]);
    }

    [Fact]
    public async Task A_reader_ends_equal_to_the_store_while_another_instance_keeps_writing()
    {
        await using var app = await TestApp.StartAsync(Schema);
        await using var other = app.Another();
        await app.CreateAsync("task", Enumerable.Range(0, 120).Select(number => $$"""{"id":"t{{number}}"}"""));
        var writing = Task.Run(async () =>
        {
            for (var number = 0; number < 120; number += 2)
            {
                await other.UpdateAsync("task", $"t{number}", """{"title":"changed"}""");
                await other.DeleteAsync("task", $"t{number + 1}");
                await other.CreateAsync("task", $$"""{"id":"t{{number}}x"}""");
            }
        });
        var reader = new FeedFollower(new FeedQuery(null, Limit: 7));

        while (!writing.IsCompleted)
        {
            await reader.ReadPageAsync(app.Session);
        }

        await writing;
        await reader.CatchUpAsync(app.Session);
        var stored = await app.WalkAsync(app.Query("task"));
        Assert.Equal(stored.Select(record => Encoding.UTF8.GetString(record.Json)).Order(), reader.Copy.Values.Order());
    }

    [Fact]
    public async Task A_cascade_larger_than_a_page_arrives_whole()
    {
        await using var app = await TestApp.StartAsync(Schema);
        await app.CreateAsync("project", """{"id":"p"}""");
        await app.CreateAsync("task", Enumerable.Range(0, 150).Select(number => $$"""{"id":"t{{number}}","project":"p"}"""));
        await app.CreateAsync("task", """{"id":"next","after":"t0"}""");
        var reader = new FeedFollower(new FeedQuery(null, Limit: 40));
        await reader.CatchUpAsync(app.Session);

        await app.DeleteAsync("project", "p");

        Assert.Equal(152, (await reader.CatchUpAsync(app.Session)).Count);
        Assert.DoesNotContain("after", Assert.Single(reader.Copy).Value);
    }

    [Fact]
    public async Task Large_records_end_a_page_early_even_within_one_commit()
    {
        await using var app = await TestApp.StartAsync(Schema);
        var following = new FeedFollower(new FeedQuery(FeedQuery.Now, Limit: 100));
        await following.CatchUpAsync(app.Session);
        await app.CreateAsync("task", Enumerable.Repeat($$"""{"title":"{{new string('x', 200_000)}}"}""", 25));

        foreach (var reader in new[] { following, new FeedFollower(new FeedQuery(null, Limit: 100)) })
        {
            Assert.InRange((await reader.ReadPageAsync(app.Session)).Changes.Count, 1, 24);
            await reader.CatchUpAsync(app.Session);
            Assert.Equal((25, 25), (reader.Heard.Count, reader.Copy.Count));
        }
    }

    [Fact]
    public async Task Now_skips_the_current_records_and_objects_narrows_the_rest()
    {
        await using var app = await TestApp.StartAsync(Schema);
        await app.CreateAsync("task");
        var reader = new FeedFollower(new FeedQuery(FeedQuery.Now, Limit: 10) { Objects = ["task"] });
        await reader.CatchUpAsync(app.Session);

        await app.CreateAsync("project");
        await app.CreateAsync("task", """{"id":"new"}""");
        await reader.CatchUpAsync(app.Session);

        Assert.Equal(["put task/new"], reader.Heard);
    }

    [Fact]
    public async Task A_token_expires_only_if_a_commit_that_it_needs_has_been_trimmed()
    {
        var clock = new FakeTimeProvider(DateTimeOffset.UtcNow);
        await using var app = await TestApp.StartAsync(
            Schema, configure: relate => relate.Services.AddSingleton<TimeProvider>(clock));
        var (behind, current) = (new FeedFollower(new FeedQuery(null, 10)), new FeedFollower(new FeedQuery(null, 10)));
        await behind.CatchUpAsync(app.Session);
        await app.CreateAsync("task");
        await current.CatchUpAsync(app.Session);

        clock.Advance(TimeSpan.FromDays(31));
        await app.CreateAsync("task", """{"id":"later"}""");
        await app.Services.GetRequiredService<Housekeeper>().VisitAsync(Workspace.DefaultName, default);

        await Assert.ThrowsAsync<SyncExpiredException>(() => behind.ReadPageAsync(app.Session));
        Assert.Equal(["put task/later"], await current.CatchUpAsync(app.Session));
    }

    [Fact]
    public async Task A_data_migration_sends_readers_back_to_the_start_though_the_schema_is_the_same()
    {
        await using var app = await TestApp.StartAsync(Schema);
        await app.CreateAsync("task", """{"id":"a"}""");
        var (old, fresh) = (new FeedFollower(new FeedQuery(null, 10)), new FeedFollower(new FeedQuery(null, 10)));
        await old.CatchUpAsync(app.Session);
        await using var next = app.Another(configure: relate => relate.AddMigration(
            "001-titles", steps => steps.Object("task").Transform(record => record["title"] = "Untitled")));

        await Migrator.RunAsync(next.Session, null, default);

        await Assert.ThrowsAsync<SyncExpiredException>(() => old.ReadPageAsync(next.Session));
        await fresh.CatchUpAsync(next.Session);
        Assert.Contains("Untitled", fresh.Copy["task/a"]);
    }

    [Fact]
    public async Task A_token_works_only_unaltered_and_for_its_own_query_workspace_and_schema()
    {
        await using var app = await TestApp.StartAsync(Schema);
        await using var elsewhere = await TestApp.StartAsync(Schema);
        await using var newer = app.Another(Schema.Replace("\"title\": \"text\"", "\"title\": \"text\", \"done\": \"boolean\""));
        await Task.WhenAll(app.CreateAsync("task"), elsewhere.CreateAsync("task"));
        var query = new FeedQuery((await ChangeFeed.ReadAsync(app.Session, new FeedQuery(null, 10), default)).Next, 10);
        var token = FeedToken.Parse(query.Since!);
        var rewound = token with { Position = token.Position with { Sequence = 1 } };

        await ExpiresAsync(app, query with { Since = rewound.ToString() });
        await ExpiresAsync(app, query with { Objects = ["task"] });
        await ExpiresAsync(app, query with { WithLists = true });
        await ExpiresAsync(elsewhere, query);
        await ExpiresAsync(newer, query);

        static Task ExpiresAsync(TestApp at, FeedQuery query) =>
            Assert.ThrowsAsync<SyncExpiredException>(async () => await ChangeFeed.ReadAsync(at.Session, query, default));
    }
}
