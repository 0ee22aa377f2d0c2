using Relate.Sync;
using Relate.Tests.Migrations;

namespace Relate.Tests.Sync;

public sealed class FeedMigrationTests
{
    private const string Shop = "'item': { 'attributes': { 'price': 'number' } }, 'other': { 'attributes': {} }";
    private const string Doubling = "{'op':'transform','object':'item','set':{'price':{'product':[{'field':'price'},2]}}}";

    private static readonly FeedQuery FromNow = new(FeedQuery.Now, Limit: 10);

    [Fact]
    public async Task The_log_of_an_object_is_served_only_by_an_instance_that_agrees_with_the_store_on_its_migrations()
    {
        await using var app = await TestApp.StartAsync(Deployments.Objects(Shop));
        await app.AddAsync("item", "{'price':1}");
        await using var next = app.Next(Shop, Doubling);
        var (all, others) = (new FeedFollower(FromNow), new FeedFollower(FromNow with { Objects = ["other"] }));
        await all.CatchUpAsync(app.Session);
        await others.CatchUpAsync(app.Session);
        await app.AddAsync("item", "{'price':2}");
        await app.AddAsync("other", "{'id':'o'}");

        await Assert.ThrowsAsync<SchemaOutdatedException>(() => all.ReadPageAsync(next.Session));
        Assert.Equal(["put other/o"], await others.CatchUpAsync(next.Session));
        await next.MigrateAsync();
        var migrated = new FeedFollower(FromNow);
        await migrated.CatchUpAsync(next.Session);
        await next.AddAsync("item", "{'id':'i','price':6}");

        await Assert.ThrowsAsync<SchemaOutdatedException>(() => migrated.ReadPageAsync(app.Session));
        Assert.Equal(["put item/i"], await migrated.CatchUpAsync(next.Session));
    }

    [Fact]
    public async Task The_feed_starts_the_migrations_of_a_workspace_that_has_no_records()
    {
        await using var app = await TestApp.StartAsync(Deployments.Objects(Shop));
        Assert.Equal(0, await app.CountAsync("item"));
        await using var next = app.Next(Shop, Doubling);
        var reader = new FeedFollower(new FeedQuery(Since: null, Limit: 10));

        Assert.Empty(await reader.CatchUpAsync(next.Session));

        Assert.True((await next.PlanAsync()).IsEmpty);
        await next.AddAsync("item", "{'id':'i'}");
        Assert.Equal(["put item/i"], await reader.CatchUpAsync(next.Session));
    }
}
