using static Relate.QueryFunctions;

namespace Relate.Tests.Sdk;

public sealed class OrderAndGroupTests : SdkTest
{
    protected override string SchemaJson => new SchemaBuilder().Object<Person>().Object<Deal>().Object<Payment>().ToJson();

    private RecordSet<Payment> Payments => Db.Set<Payment>();

    [Fact]
    public async Task An_order_follows_refs_and_places_nulls()
    {
        await FillAsync();
        var byOwner = Payments.OrderBy(x => Follow<Person>(Follow<Deal>(x.Deal).Owner).Name).ThenByDescending(x => x.Amount);

        Assert.Equal([8, 2, 1, 4], await byOwner.StreamAsync().Select(x => x.Amount).ToListAsync());
        Assert.Equal([2, 1, 4, 8], (await byOwner.NullsLast().ToListAsync()).Select(x => x.Amount));
        Assert.Equal(8, (await Payments.OrderByDescending(x => x.At).NullsFirst().FirstOrDefaultAsync())!.Amount);
        Assert.Equal(4m, (await Db.Set("payment").OrderByDescending(x => x["deal.owner.name"]).FirstOrDefaultAsync())!["amount"]);
    }

    [Fact]
    public async Task A_key_can_have_several_parts_and_periods()
    {
        await FillAsync();
        var newYork = TimeZoneInfo.FindSystemTimeZoneById("America/New_York");

        var anonymous = await Payments
            .GroupBy(x => new { Follow<Deal>(x.Deal).Stage, Year = PeriodOf(x.At, CalendarPeriod.Year, newYork) })
            .SumAsync(x => x.Amount);
        var tuples = await Payments.GroupBy(x => ValueTuple.Create(x.Due, x.Amount)).CountAsync();
        var months = await Payments.GroupBy(x => PeriodOf(x.Due, CalendarPeriod.Month)).CountAsync();

        Assert.Equal(
            [(null, null, 8), (null, "2024", 4), (Stage.Lead, "2023", 1), (Stage.Lead, "2024", 2)],
            anonymous.Select(group => (group.Key.Stage, (string?)group.Key.Year, group.Value)));
        Assert.Equal((new DateOnly(2024, 3, 1), 2), tuples[^1].Key);
        Assert.Equal([new(null, 2, 2), new("2024-03", 2, 2)], months);
        Assert.Equal("2023-Q4", PeriodOf(new DateTimeOffset(2024, 1, 1, 0, 0, 0, default), CalendarPeriod.Quarter, newYork));
    }

    [Fact]
    public async Task Counts_come_with_records_and_with_what_they_expand()
    {
        await FillAsync();

        var deals = await Db.Set<Deal>().OrderBy(x => x.Title).WithCounts("payments").Expand(x => x.Owner)
            .WithCounts("owner.deals").ToListAsync();

        Assert.Equal([2, 1], deals.Select(deal => deal.CountOf("payments")));
        Assert.Equal(1, deals[0].One<Person>(x => x.Owner)!.CountOf("deals"));
        Assert.Contains("WithCounts", Assert.Throws<InvalidOperationException>(() => deals[0].CountOf("notes")).Message);
    }

    [Fact]
    public async Task A_key_that_cannot_be_asked_for_or_read_says_why()
    {
        await FillAsync();

        Assert.Throws<NotSupportedException>(() => Payments.GroupBy(x => new { x.Deal, Twice = x.Amount * 2 }));
        Assert.Throws<NotSupportedException>(() => Payments.GroupBy(x => PeriodOf(x.Due, (CalendarPeriod)x.Amount)));
        Assert.Throws<RecordValidationException>(() => Payments.OrderBy(x => Follow<Person>(x.Deal).Email));
        var unfit = await Assert.ThrowsAsync<InvalidCastException>(
            () => Payments.GroupBy(x => new { x.Deal, x.Due!.Value }).CountAsync());
        Assert.StartsWith("A group's due is missing", unfit.Message);
    }

    private async Task FillAsync()
    {
        var (ada, bob) = (await PersonAsync("ada"), await PersonAsync("bob"));
        var a = await Db.Set<Deal>().CreateAsync(new() { Title = "A", Stage = Stage.Lead, Owner = ada.Id });
        var b = await Db.Set<Deal>().CreateAsync(new() { Title = "B", Owner = bob.Id });
        var (newYear, due) = (new DateTimeOffset(2024, 1, 1, 0, 0, 0, default), new DateOnly(2024, 3, 1));
        await Payments.CreateAsync(new(1, a.Id, newYear, due));
        await Payments.CreateAsync(new(2, a.Id, newYear.AddDays(1), due));
        await Payments.CreateAsync(new(4, b.Id, newYear.AddDays(2), null));
        await Payments.CreateAsync(new(8, null, null, null));
    }

    public sealed record Payment(int Amount, [property: Ref<Deal>] string? Deal, DateTimeOffset? At, DateOnly? Due)
        : RelateRecord;
}
