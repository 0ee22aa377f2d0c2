namespace Relate.Tests.Sdk;

public sealed class TransactionTests : SdkTest
{
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Fifty_racing_transactions_on_two_engines_never_take_the_stock_below_zero(bool onAzurite)
    {
        await using var one = await TestApp.StartAsync(SchemaJson, onAzurite ? StoreKind.Tables : StoreKind.Embedded);
        await using var other = one.Another();
        var id = (await DbOf(one).Set<Item>().CreateAsync(new("Lamp", Stock: 30, Price: 5))).Id;

        var left = await Task.WhenAll(Enumerable.Range(0, 50).Select(n => Task.Run(() => SellAsync(n % 2 == 0 ? one : other))));

        Assert.Equal(Enumerable.Range(0, 30), left.OfType<int>().Order());
        Assert.Equal(0, (await DbOf(other).Set<Item>().GetAsync(id)).Stock);
        Assert.Equal(30, await DbOf(one).Set<Sale>().CountAsync());
        Assert.Empty(await one.FaultsAsync());

        Task<int?> SellAsync(TestApp app) => DbOf(app).TransactAsync<int?>(async tx =>
        {
            var item = await tx.Set<Item>().GetAsync(id);
            if (item.Stock == 0)
            {
                return null;
            }

            await tx.Set<Sale>().CreateAsync(new(id));
            return (await tx.Set<Item>().UpdateAsync(item with { Stock = item.Stock - 1 })).Stock;
        });
    }

    [Fact]
    public async Task A_transaction_runs_again_if_a_record_appears_in_what_it_queried()
    {
        await using var other = App.Another();
        var counts = new List<long>();

        await Db.TransactAsync(async tx =>
        {
            counts.Add(await tx.Set<Item>().Where(x => x.Stock > 0).CountAsync());
            if (counts.Count == 1)
            {
                await DbOf(other).Set<Item>().CreateAsync(new("Desk", 1, 80));
            }

            await tx.Set<Deal>().CreateAsync(new() { Title = "Count", Value = counts[^1] });
        });

        Assert.Equal([0, 1], counts);
        Assert.Equal(1, Assert.Single(await Db.Set<Deal>().ToListAsync()).Value);
    }

    [Fact]
    public async Task A_transaction_sees_its_own_writes_and_their_cascades_before_anyone_else()
    {
        var (ada, item) = (await PersonAsync("ada"), await ItemAsync());
        await Db.Set<Sale>().CreateAsync(new(item.Id));

        await Db.TransactAsync(async tx =>
        {
            var deal = await tx.Set<Deal>().CreateAsync(new() { Title = "Engine", Owner = ada.Id });
            Assert.Equal([deal], await tx.Set<Deal>().Where(x => x.Owner == ada.Id).ToListAsync());

            await tx.Set<Person>().DeleteAsync(ada);
            await tx.Set<Item>().DeleteAsync(item);

            Assert.Null((await tx.Set<Deal>().GetAsync(deal.Id)).Owner);
            Assert.Equal(0, await tx.Set<Sale>().CountAsync());
            Assert.Equal(1, await Db.Set<Sale>().CountAsync());
        });

        Assert.Equal(0, await Db.Set<Sale>().CountAsync());
    }

    [Fact]
    public async Task A_refusal_that_is_caught_leaves_no_half_write()
    {
        await Db.TransactAsync(async tx =>
        {
            await tx.Set<Person>().CreateAsync(new() { Email = "ada@example.com" });
            await Assert.ThrowsAsync<RefNotFoundException>(() => tx.Set<Sale>().CreateAsync(new("missing")));
            await Assert.ThrowsAsync<DuplicateRecordException>(() => tx.BatchAsync(batch =>
            {
                batch.Set<Item>().Create(new("Desk", 1, 80));
                batch.Set<Person>().Create(new() { Email = "ada@example.com" });
            }));
        });

        Assert.Equal(1, await Db.Set<Person>().CountAsync());
        Assert.Equal(0, await Db.Set<Sale>().CountAsync());
        Assert.Equal(0, await Db.Set<Item>().CountAsync());
        Assert.Empty(await App.FaultsAsync());
    }

    [Fact]
    public async Task A_function_that_throws_changes_nothing()
    {
        await Assert.ThrowsAsync<TimeoutException>(() => Db.TransactAsync(async tx =>
        {
            await tx.Activities.TrackAsync(await tx.Set<Item>().CreateAsync(new("Desk", 1, 80)), "stocked");
            throw new TimeoutException();
        }));

        Assert.Equal(0, await Db.Set<Item>().CountAsync());
        Assert.Empty((await Db.Activities.PageAsync()).Items);
    }

    [Fact]
    public async Task Calls_that_overlap_on_one_transaction_all_take_effect()
    {
        var item = await ItemAsync(0);

        await Db.TransactAsync(tx => Task.WhenAll(Enumerable.Range(0, 40).Select(_ => Task.Run(async () =>
        {
            await tx.Set<Sale>().CreateAsync(new(item.Id));
            await tx.Set<Item>().UpdateAsync(item.Id, x => x with { Stock = x.Stock + 1 });
        }))));

        Assert.Equal(40, (await Db.Set<Item>().GetAsync(item.Id)).Stock);
        Assert.Equal(40, await Db.Set<Sale>().CountAsync());
        Assert.Empty(await App.FaultsAsync());
    }

    [Fact]
    public async Task Closing_waits_for_a_call_that_nobody_awaited_and_reports_it()
    {
        var calls = new Relate.Sdk.CallQueue();
        var release = new TaskCompletionSource<int>();
        var forgotten = calls.RunAsync(() => new ValueTask<int>(release.Task), default);

        var closing = calls.CloseAsync().AsTask();
        Assert.False(closing.IsCompleted);
        release.SetResult(1);

        Assert.False(await closing);
        Assert.Equal(1, await forgotten);
    }

    [Fact]
    public async Task A_transaction_cannot_be_used_after_its_end()
    {
        var kept = await Db.TransactAsync(Task.FromResult);

        await Assert.ThrowsAsync<InvalidOperationException>(() => kept.Set<Item>().CreateAsync(new("Desk", 1, 80)));
    }

    [Fact]
    public async Task Writing_through_the_database_inside_a_transaction_is_refused()
    {
        var error = await Assert.ThrowsAsync<InvalidOperationException>(() => Db.TransactAsync(_ => ItemAsync()));

        Assert.Contains("write through the transaction", error.Message);
        Assert.Equal(0, await Db.Set<Item>().CountAsync());
    }
}
