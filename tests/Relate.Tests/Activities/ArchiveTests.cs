using System.Diagnostics;
using Relate.Activities;
using Relate.Engine;
using Relate.Model;
using Relate.Storage;
using Relate.Tests.Events;
using Relate.Transfer;

namespace Relate.Tests.Activities;

public sealed class ArchiveTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public async Task A_death_after_the_blob_is_written_loses_and_doubles_nothing_on_Azurite(int fatalCommit)
    {
        await using var bench = await EventBench.StartAsync(kind: StoreKind.Tables);
        var (app, victim, commits) = (bench.NewInstance(), bench.NewInstance(), 0);
        await TrackAsync(bench, app, "ada", Enumerable.Range(80, 40));
        var expected = await WalkAsync(app);
        victim.Table.OnCall = call =>
            new(call.Writes is not null && ++commits == fatalCommit ? TableFault.DeathBefore : TableFault.None);

        await Assert.ThrowsAsync<StoreUnavailableException>(() => ArchiveAsync(victim));
        Assert.Single(await BlobsAsync(bench));
        Assert.Equal(expected, await WalkAsync(app));
        Assert.Equal(40, await CountAsync(app, new(null, null, null)));

        await ArchiveAsync(app);
        Assert.Equal(expected, await WalkAsync(bench.NewInstance()));
        Assert.Equal(11, (await bench.KeysAsync("r!_activity!")).Count);

        bench.Time.Advance(TimeSpan.FromDays(2));
        await ArchiveAsync(app);
        Assert.Equal(2, (await BlobsAsync(bench)).Count);
        Assert.Equal(expected, await WalkAsync(app));
    }

    [Fact]
    public async Task Back_dated_activities_take_their_place_among_archived_ones_under_every_filter()
    {
        await using var bench = await EventBench.StartAsync();
        var app = bench.NewInstance();
        for (var round = 0; round < 4; round++)
        {
            await TrackAsync(bench, app, $"p{round % 2}", Enumerable.Range(0, 15).Select(step => 60 + (step * 9) + (round / 2)));
            var all = await WalkAsync(app);
            var filtered = await FilteredAsync();

            await Task.WhenAll(ArchiveAsync(app), ArchiveAsync(bench.NewInstance()));

            Assert.Equal(15 * (round + 1), all.Distinct().Count());
            Assert.Equal(all, await WalkAsync(app));
            Assert.Equal(filtered, await FilteredAsync());
        }

        Assert.Equal(4, (await BlobsAsync(bench)).Count);
        Assert.Equal(30, await CountAsync(app, new(new RecordKey("person", "p0"), null, null)));
        var skipped = await app.Db.Session.ReadAsync(
            work => new Timeline(work, work.Session.Engine.Blobs, new(null, null, null)).PageAsync(new Paging(5, 30)), default);
        Assert.Equal((await WalkAsync(app)).Skip(30).Take(5), skipped.Records.Select(record => record.Id));

        async Task<List<string>> FilteredAsync() =>
        [
            .. await WalkAsync(app, person: "p0"),
            .. await WalkAsync(app, type: "even"),
            .. await WalkAsync(app, person: "p0", type: "odd", before: bench.Time.GetUtcNow().AddDays(-120)),
        ];
    }

    [Fact]
    public async Task A_page_opens_only_the_archives_that_it_needs_and_a_missing_one_is_an_error()
    {
        await using var bench = await EventBench.StartAsync();
        var app = bench.NewInstance();
        await TrackAsync(bench, app, "old", Enumerable.Range(300, 10));
        await ArchiveAsync(app);
        var oldest = Assert.Single(await BlobsAsync(bench));
        await TrackAsync(bench, app, "new", Enumerable.Range(100, 10));
        await ArchiveAsync(app);

        await bench.Store.OpenBlobs().DeleteAsync(oldest.Name, default);

        Assert.Equal(5, (await app.Db.Activities.PageAsync(limit: 5)).Items.Count);
        Assert.Equal(10, (await WalkAsync(app, person: "new")).Count);
        Assert.Equal(20, await CountAsync(app, new(null, null, null)));
        await Assert.ThrowsAsync<StoreFormatException>(() => WalkAsync(app));
    }

    [Fact]
    public async Task An_archive_that_goes_after_a_shared_head_read_is_not_taken_for_damaged()
    {
        await using var bench = await EventBench.StartAsync();
        var (app, other) = (bench.NewInstance(), bench.NewInstance());
        await TrackAsync(bench, app, "ada", [100, 102]);
        using var backup = new MemoryStream();
        await other.Db.BackupAsync(backup);
        await ArchiveAsync(app);
        var request = app.Db.Session with { Cost = new() { ArrivedAt = Stopwatch.GetTimestamp() } };
        var filter = new ActivityFilter(null, "even", null);
        await CountAsync(app, filter);

        backup.Position = 0;
        await other.Db.RestoreAsync(backup, replace: true);

        var blobs = request.Engine.Blobs;
        Assert.Equal(2, await request.ReadAsync(work => new Timeline(work, blobs, filter).CountAsync(), default));
    }

    [Fact]
    public async Task Nothing_is_deleted_for_a_blob_that_cannot_be_read_back()
    {
        await using var bench = await EventBench.StartAsync();
        var app = bench.NewInstance();
        await TrackAsync(bench, app, "ada", [100, 101]);
        app.Table.OnCall = async call =>
        {
            foreach (var blob in call.Writes is null ? [] : await BlobsAsync(bench))
            {
                await bench.Store.OpenBlobs().WriteAsync(blob.Name, new MemoryStream([1, 2, 3]), default);
            }

            return TableFault.None;
        };

        await Assert.ThrowsAsync<StoreFormatException>(() => ArchiveAsync(app));

        Assert.Equal(2, (await WalkAsync(app)).Count);
    }

    private static Task ArchiveAsync(Instance app) => app.Get<ActivityArchiver>().RunAsync(app.Db.Session, default);

    private static ValueTask<List<BlobEntry>> BlobsAsync(EventBench bench) =>
        bench.Store.OpenBlobs().ListAsync("default/archives/", default).ToListAsync();

    private static ValueTask<long> CountAsync(Instance app, ActivityFilter filter) =>
        app.Db.Session.ReadAsync(work => new Timeline(work, work.Session.Engine.Blobs, filter).CountAsync(), default);

    private static Task TrackAsync(EventBench bench, Instance app, string person, IEnumerable<int> daysAgo) =>
        app.Db.TransactAsync(async tx =>
        {
            _ = await tx.Set<Person>().FindAsync(person) ?? await tx.Set<Person>().CreateAsync(new() { Id = person });
            foreach (var days in daysAgo)
            {
                var at = bench.Time.GetUtcNow().AddDays(-days);
                await tx.Activities.TrackAsync(
                    new RecordRef("person", person), days % 2 == 0 ? "even" : "odd", new { note = "a\nb" }, at);
            }
        });

    private static async Task<List<string>> WalkAsync(
        Instance app, string? person = null, string? type = null, DateTimeOffset? before = null)
    {
        var ids = new List<string>();
        for (var cursor = ""; cursor is not null;)
        {
            var page = await app.Db.Activities.PageAsync(
                person is null ? null : new RecordRef("person", person), type, before, 7, cursor);
            ids.AddRange(page.Items.Select(activity => activity.Id));
            cursor = page.NextCursor;
        }

        return ids;
    }
}
