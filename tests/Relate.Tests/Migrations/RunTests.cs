using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Time.Testing;
using Relate.Engine;
using Relate.Migrations;
using Relate.Storage;
using Relate.Sync;
using static Relate.Tests.Migrations.Deployments;

namespace Relate.Tests.Migrations;

/// <summary>
/// The step here changes what values mean and not the schema, so doing it twice or not at all would go unnoticed.
/// </summary>
public sealed class RunTests
{
    private const int Items = 100;
    private const string Shop =
        "'item': { 'uniqueBy': 'price', 'attributes': { 'price': 'number' } }, 'other': { 'attributes': {} }";
    private const string Doubling = "{'op':'transform','object':'item','set':{'price':{'product':[{'field':'price'},2]}}}";

    [Theory]
    [InlineData(StoreKind.Embedded, 1)]
    [InlineData(StoreKind.Tables, 9)]
    public async Task A_run_that_dies_after_any_commit_shows_nothing_half_done_and_is_finished_by_the_next(
        StoreKind kind, int stride)
    {
        var deaths = 0;
        for (var fatal = 1; ; fatal += stride, deaths++)
        {
            await using var app = await StockedAsync(kind);
            var (table, writes) = (new InterceptedTable(app.Store), 0);
            table.OnCall = call => new(call.Writes is not null && ++writes == fatal ? TableFault.DeathAfter : TableFault.None);
            await using var dying = app.Another(configure: relate => table.AddTo(relate.AddSteps(Doubling)));
            if (await Record.ExceptionAsync(() => dying.MigrateAsync()) is var death && death is null)
            {
                break;
            }

            Assert.IsType<StoreUnavailableException>(death);
            await using var next = Successor(app);
            Assert.Contains(await TotalAsync(app), new long?[] { null, Total(1) });
            Assert.Contains(await TotalAsync(next), new long?[] { null, Total(2) });
            await app.CreateAsync("other");

            await next.MigrateAsync();

            Assert.Equal(Total(2), await TotalAsync(next));
            Assert.Empty(await next.FaultsAsync());
            Assert.True((await next.PlanAsync()).IsEmpty);
            Assert.Empty(
                (await app.Store.OpenTable().ScanAsync("default", KeyRange.StartingWith(RowKeys.StagedPrefix), 1, default)).Rows);
        }

        Assert.True(deaths * stride > 12, $"It died only {deaths} times.");
    }

    [Fact]
    public async Task No_write_that_an_old_instance_acknowledges_during_a_run_is_lost_or_left_unconverted()
    {
        await using var app = await StockedAsync();
        var (table, accepted, refused) = (new InterceptedTable(app.Store), 0L, 0);
        table.OnCall = async call =>
        {
            if (call.Writes is not null && (call.Number % 2 == 0 || accepted == 0))
            {
                var price = 1000 + call.Number;
                var error = await Record.ExceptionAsync(() => app.AddAsync("item", $"{{'price':{price}}}"));
                (accepted, refused) = error is null ? (accepted + price, refused) : (accepted, refused + 1);
                Assert.True(error is null or SchemaOutdatedException, $"{error}");
            }

            return TableFault.None;
        };
        await using var next = app.Another(configure: relate => table.AddTo(relate.AddSteps(Doubling)));

        await next.MigrateAsync();

        table.OnCall = _ => new(TableFault.None);
        Assert.True(refused > 0);
        Assert.Equal(Total(2) + (2 * accepted), await TotalAsync(next));
        Assert.Empty(await next.FaultsAsync());
    }

    [Fact]
    public async Task An_instance_serves_an_object_only_while_it_agrees_with_the_store_on_its_migrations()
    {
        await using var app = await StockedAsync();
        await using var next = app.Next(Shop, Doubling);
        var query = new FeedQuery(FeedQuery.Now, Limit: 10);
        query = query with { Since = (await ChangeFeed.ReadAsync(app.Session, query, default)).Next };

        var pending = await Assert.ThrowsAsync<SchemaOutdatedException>(() => next.CountAsync("item"));
        await next.CreateAsync("other");
        await next.MigrateAsync();
        var behind = await Assert.ThrowsAsync<SchemaOutdatedException>(() => app.FindAsync("item", "i1"));
        await app.CreateAsync("other");

        Assert.Contains("\"001\" has not run", pending.Message, StringComparison.Ordinal);
        Assert.Contains("\"001\", which this instance does not have", behind.Message, StringComparison.Ordinal);
        await Assert.ThrowsAsync<InvalidSchemaException>(() => app.MigrateAsync());
        await Assert.ThrowsAsync<SyncExpiredException>(() => ChangeFeed.ReadAsync(next.Session, query, default).AsTask());
    }

    [Fact]
    public async Task All_but_the_newest_migration_can_be_deleted_from_the_source()
    {
        await using var app = await StockedAsync();
        await using var next = app.Another(configure: relate => relate.AddSteps(Doubling).AddSteps(Doubling, "002"));
        await using var pruned = app.Another(configure: relate => relate.AddSteps("", "002"));

        await next.MigrateAsync();

        Assert.Equal(Total(4), await TotalAsync(pruned));
    }

    [Fact]
    public async Task Two_runs_at_once_apply_it_once_and_each_changed_record_is_tagged_in_the_log()
    {
        await using var app = await StockedAsync();
        await using var first = app.Next(Shop, Doubling);
        await using var second = app.Next(Shop, Doubling);

        await Task.WhenAll(Task.Run(() => first.MigrateAsync()), Task.Run(() => second.MigrateAsync()));

        var head = await first.ReadAsync(work => ValueTask.FromResult(work.Transaction.Start.Head));
        var log = await first.Session.Workspace.Storage.Log.ReadAsync(1, head.Sequence, long.MaxValue, new(), default);
        var tagged = log.SelectMany(entry => entry.Transactions).Where(logged => logged.Tags.ContainsKey(MigrationState.Tag));
        Assert.Equal(Items, tagged.SelectMany(logged => logged.Changes).Count(change => RowKeys.ObjectOf(change.Key) == "item"));
        Assert.Equal(Total(2), await TotalAsync(second));
    }

    [Fact]
    public async Task A_runner_that_was_thought_dead_is_shut_out_when_it_wakes()
    {
        await using var app = await StockedAsync();
        await using var next = Successor(app);
        var (table, hasSlept) = (new InterceptedTable(app.Store), false);
        table.OnCall = async call =>
        {
            if (!hasSlept
                && call.Writes?.Any(write => write.Key.StartsWith(RowKeys.StagedPrefix, StringComparison.Ordinal)) is true)
            {
                hasSlept = true;
                await next.MigrateAsync();
            }

            return TableFault.None;
        };
        await using var sleeper = app.Another(configure: relate => table.AddTo(relate.AddSteps(Doubling)));

        await Assert.ThrowsAsync<SchemaOutdatedException>(() => sleeper.MigrateAsync());

        Assert.Equal(Total(2), await TotalAsync(sleeper));
        Assert.Empty(await next.FaultsAsync());
    }

    [Fact]
    public async Task A_run_that_is_cancelled_undecided_thaws_its_objects()
    {
        await using var app = await StockedAsync();
        await using var next = app.Next(Shop, Doubling);
        using var stop = new CancellationTokenSource();

        await Assert.ThrowsAnyAsync<OperationCanceledException>(
            () => MigrationRunner.RunAsync(next.Session, _ => stop.Cancel(), stop.Token));

        await app.AddAsync("item", "{'price':0}");
        Assert.Equal(Total(1), await TotalAsync(app));
    }

    [Fact]
    public async Task A_new_workspace_needs_no_run_and_gets_the_created_records_in_their_last_form()
    {
        await using var app = await TestApp.StartAsync(
            Objects(Shop),
            configure: relate => relate
                .AddSteps(
                    "{'op':'drop','object':'longGone','field':'a'}, {'op':'createObject','object':'item','records':[{'cost':4}]}")
                .AddSteps($"{{'op':'rename','object':'item','field':'cost','to':'price'}}, {Doubling}", "002"));

        Assert.Equal(1, await app.CountAsync("item", """{ "price": 8 }"""));
        await Assert.ThrowsAsync<DuplicateRecordException>(() => app.AddAsync("item", "{'price':8}"));
        Assert.True((await app.PlanAsync()).IsEmpty);
        Assert.Empty(await app.FaultsAsync());
    }

    private static long Total(int factor) => factor * Items * (Items + 1L) / 2;

    private static async Task<TestApp> StockedAsync(StoreKind kind = StoreKind.Embedded)
    {
        var app = await TestApp.StartAsync(Objects(Shop), kind);
        await app.AddAsync("item", Enumerable.Range(1, Items).Select(number => $"{{'id':'i{number}','price':{number}}}"));
        return app;
    }

    /// <summary>An instance whose clock is ahead, so that it need not wait for a dead one's lease.</summary>
    private static TestApp Successor(TestApp app) => app.Another(configure: relate => relate.AddSteps(Doubling).Services
        .AddSingleton<TimeProvider>(new FakeTimeProvider(DateTimeOffset.UtcNow.AddHours(1))));

    /// <returns>Null if the instance refuses to say.</returns>
    private static async Task<long?> TotalAsync(TestApp app)
    {
        try
        {
            return (await app.WalkAsync(app.Query("item"))).Sum(item => item.ToElement().GetProperty("price").GetInt64());
        }
        catch (SchemaOutdatedException)
        {
            return null;
        }
    }
}
