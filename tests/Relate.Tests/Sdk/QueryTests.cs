using Microsoft.Extensions.DependencyInjection;

namespace Relate.Tests.Sdk;

public sealed class QueryTests : SdkTest
{
    [Fact]
    public async Task Pages_offsets_and_streams_agree_with_sorting_in_memory()
    {
        var items = Enumerable.Range(0, 520).Select(n => new Item($"item {n:000}", n % 7, n % 3 * 0.5m)).ToList();
        await Db.BatchAsync(batch => items.ForEach(item => batch.Set<Item>().Create(item)));
        var query = Db.Set<Item>().OrderBy(x => x.Stock).ThenByDescending(x => x.Price).ThenBy(x => x.Name);
        var expected = items.OrderBy(x => x.Stock).ThenByDescending(x => x.Price).ThenBy(x => x.Name)
            .Select(x => x.Name).ToList();

        var first = await query.PageAsync(limit: 500);
        var second = await query.PageAsync(limit: int.MaxValue, first.NextCursor);

        Assert.Null(second.NextCursor);
        Assert.Equal(expected, first.Items.Concat(second.Items).Select(x => x.Name));
        Assert.Equal(expected, await query.StreamAsync().Select(x => x.Name).ToListAsync());
        Assert.Equal(expected, (await query.ToListAsync()).Select(x => x.Name));
        Assert.Equal(expected[10..13], (await query.ToListAsync(limit: 3, offset: 10)).Select(x => x.Name));
        await Assert.ThrowsAsync<RecordValidationException>(() => Db.Set<Item>().PageAsync(cursor: first.NextCursor));
    }

    [Fact]
    public async Task More_than_the_scan_limit_is_refused_as_a_list_and_never_cut_short()
    {
        await using var strict = App.Another(configure: relate =>
            relate.Services.Configure<RelateLimits>(limits => limits.MaxScannedRows = 4));
        await Task.WhenAll(Enumerable.Range(0, 9).Select(ItemAsync));

        await Assert.ThrowsAnyAsync<RelateException>(() => DbOf(strict).Set<Item>().ToListAsync());
        Assert.Equal(9, await DbOf(strict).Set<Item>().StreamAsync().CountAsync());
    }

    [Fact]
    public async Task Totals_pass_over_missing_values_and_group_them_under_null()
    {
        var deals = Db.Set<Deal>();
        await deals.CreateAsync(new() { Title = "A", Value = 1, Stage = Stage.Lead });
        await deals.CreateAsync(new() { Title = "B", Value = 2, Stage = Stage.Lead });
        await deals.CreateAsync(new() { Title = "C", Value = 7 });
        await deals.CreateAsync(new() { Title = "D" });
        var byStage = deals.GroupBy(x => x.Stage);

        Assert.Equal(10, await deals.SumAsync(x => x.Value));
        Assert.Equal(3.333m, Math.Round((await deals.AverageAsync(x => x.Value))!.Value, 3));
        Assert.Equal(1, await deals.MinAsync(x => x.Value));
        Assert.Equal("D", await deals.MaxAsync(x => x.Title));
        Assert.Equal([new(null, 2, 2), new(Stage.Lead, 2, 2)], await byStage.CountAsync());
        Assert.Equal([7, 1.5m], (await byStage.AverageAsync(x => x.Value)).Select(group => group.Value));
        Assert.Equal([7, 1], (await byStage.MinAsync(x => x.Value)).Select(group => group.Value));
        Assert.Equal([7, 2], (await byStage.MaxAsync(x => x.Value)).Select(group => group.Value));
    }

    [Fact]
    public async Task The_totals_of_nothing_are_zero_or_null()
    {
        var items = Db.Set<Item>();

        Assert.Equal(0, await items.SumAsync(x => x.Stock));
        Assert.Null(await items.AverageAsync(x => x.Stock));
        Assert.Null(await items.MinAsync(x => (int?)x.Stock));
        Assert.Null(await items.FirstOrDefaultAsync());
        await Assert.ThrowsAsync<InvalidCastException>(() => items.MinAsync(x => x.Stock));
    }

    [Fact]
    public async Task A_sum_that_outgrows_its_type_is_refused_until_it_is_cast()
    {
        await ItemAsync(int.MaxValue);
        await ItemAsync(1);

        var error = await Assert.ThrowsAsync<InvalidCastException>(() => Db.Set<Item>().SumAsync(x => x.Stock));

        Assert.StartsWith("The sum of stock is 2147483648, which Int32 cannot hold", error.Message);
        Assert.Equal(2147483648, await Db.Set<Item>().SumAsync(x => (long)x.Stock));
    }

    [Fact]
    public async Task Untyped_lambdas_sort_group_and_cross_refs()
    {
        var (few, many) = (await ItemAsync(1), await ItemAsync(9));
        await Db.Set<Sale>().CreateAsync(new(many.Id));
        var items = Db.Set("item");

        Assert.Equal([few.Id, many.Id], (await items.OrderBy(x => x["stock"]).ToListAsync()).Select(x => x.Id));
        Assert.Equal(1, await items.Where(x => (string?)x["name"] == "Lamp" && x.Id == few.Id).CountAsync());
        Assert.Equal([new("Lamp", 2, 10)], await items.GroupBy(x => x.Get<string>("name")).SumAsync(x => x.Get<int>("stock")));
        Assert.Equal(9, await Db.Set("sale").SumAsync(x => x.Get<int>("item.stock")));
        await Assert.ThrowsAsync<RecordValidationException>(() => items.Where(x => x.Get<int>("stok") == 1).CountAsync());
    }
}
