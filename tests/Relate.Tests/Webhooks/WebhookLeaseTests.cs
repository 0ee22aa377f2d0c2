using Relate.Tests.Events;

namespace Relate.Tests.Webhooks;

public sealed class WebhookLeaseTests
{
    private readonly Journal seen = new();

    [Theory]
    [InlineData(nameof(StoreKind.Embedded))]
    [InlineData(nameof(StoreKind.Tables))]
    public async Task Fifty_racing_calls_run_the_handler_once(string kind)
    {
        await using var bench = await EventBench.StartAsync(kind: Enum.Parse<StoreKind>(kind));
        Instance[] apps = [bench.NewInstance(), bench.NewInstance()];

        var outcomes = await Task.WhenAll(Enumerable.Range(0, 50)
            .Select(number => Task.Run(() => apps[number % 2].Db.WebhookAsync("stripe:evt/1?", () => seen.NoteAsync("ran")))));

        Assert.Single(seen);
        Assert.Single(outcomes, WebhookOutcome.Executed);
        Assert.Equal(WebhookOutcome.Processed, await apps[0].Db.WebhookAsync("stripe:evt/1?", () => seen.NoteAsync("ran")));
    }

    [Fact]
    public async Task An_error_releases_the_id_for_the_next_call()
    {
        await using var bench = await EventBench.StartAsync();
        var db = bench.NewInstance().Db;

        await Assert.ThrowsAsync<TimeoutException>(() => db.WebhookAsync("a", () => Task.FromException(new TimeoutException())));

        Assert.Equal(new(WebhookOutcome.Executed, 7), await db.WebhookAsync("a", () => Task.FromResult(7)));
    }

    [Fact]
    public async Task An_expired_lease_is_taken_over_and_the_late_finisher_is_ignored()
    {
        await using var bench = await EventBench.StartAsync();
        var db = bench.NewInstance().Db;
        var (first, finishFirst) = await HoldAsync(db);
        Assert.Equal(WebhookOutcome.Processing, await db.WebhookAsync("a", () => Task.CompletedTask));

        bench.Time.Advance(TimeSpan.FromSeconds(11));
        var (second, finishSecond) = await HoldAsync(db);
        finishFirst.SetResult();
        await first;
        Assert.Equal(WebhookOutcome.Processing, await db.WebhookAsync("a", () => Task.CompletedTask));

        finishSecond.SetResult();
        await second;
        Assert.Equal(WebhookOutcome.Processed, await db.WebhookAsync("a", () => Task.CompletedTask));
    }

    [Fact]
    public async Task A_transaction_that_was_taken_over_writes_nothing()
    {
        await using var bench = await EventBench.StartAsync();
        var (db, other) = (bench.NewInstance().Db, bench.NewInstance().Db);

        var outcome = await db.TransactWebhookAsync("a", async tx =>
        {
            await tx.Set<Person>().CreateAsync(new());
            bench.Time.Advance(TimeSpan.FromMinutes(6));
            await other.WebhookAsync("a", () => Task.CompletedTask);
        });

        Assert.NotEqual(WebhookOutcome.Executed, outcome);
        Assert.Empty(await bench.KeysAsync("r!person!"));
    }

    [Theory]
    [InlineData(nameof(TableFault.DeathBefore))]
    [InlineData(nameof(TableFault.DeathAfter))]
    [InlineData(nameof(TableFault.Resent))]
    public async Task A_transaction_writes_exactly_once_whichever_storage_call_goes_wrong(string name)
    {
        await using var bench = await EventBench.StartAsync();
        var survivor = bench.NewInstance().Db;
        for (var (step, isReached) = (1, true); isReached; step++)
        {
            var (victim, fatal) = (bench.NewInstance(), step);
            victim.Table.OnCall = call => new(call.Number == fatal ? Enum.Parse<TableFault>(name) : TableFault.None);
            await Record.ExceptionAsync(
                () => victim.Db.TransactWebhookAsync($"{fatal}", tx => tx.Set<Person>().CreateAsync(new())));
            isReached = victim.Table.Calls >= step;

            bench.Time.Advance(TimeSpan.FromMinutes(6));
            await survivor.TransactWebhookAsync($"{step}", tx => tx.Set<Person>().CreateAsync(new()));

            Assert.Equal(step, await survivor.Set<Person>().CountAsync());
        }
    }

    [Fact]
    public async Task Cleanup_forgets_only_ids_that_were_processed_before_the_cutoff()
    {
        await using var bench = await EventBench.StartAsync();
        var app = bench.NewInstance();
        var (held, finish) = await HoldAsync(app.Db);
        await app.Db.TransactWebhookAsync("old", _ => Task.CompletedTask);
        bench.Time.Advance(TimeSpan.FromHours(2));
        await app.Db.WebhookAsync("new", () => Task.CompletedTask);

        Assert.Equal(1, await app.Db.CleanupWebhooksAsync(bench.Time.GetUtcNow().AddHours(-1)));

        Assert.Equal(WebhookOutcome.Executed, await app.Db.TransactWebhookAsync("old", _ => Task.CompletedTask));
        Assert.Equal(WebhookOutcome.Processed, await app.Db.WebhookAsync("new", () => Task.CompletedTask));
        finish.SetResult();
        await held;
        bench.Time.Advance(TimeSpan.FromDays(31));
        await app.KeepHouseAsync();
        Assert.Empty(await bench.KeysAsync("lease!"));
        Assert.Empty(await bench.KeysAsync("r!_receipt!"));
    }

    private static async Task<(Task Call, TaskCompletionSource Finish)> HoldAsync(RelateDatabase db)
    {
        var (finish, hasStarted) = (new TaskCompletionSource(), false);
        var call = db.WebhookAsync(
            "a",
            () =>
            {
                hasStarted = true;
                return finish.Task;
            },
            TimeSpan.FromSeconds(10));
        await Eventually.TrueAsync(() => hasStarted);
        return (call, finish);
    }
}
