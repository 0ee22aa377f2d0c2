using Microsoft.Extensions.DependencyInjection;
using Relate.Tests.Sdk;

namespace Relate.Tests.Sequences;

public sealed class TypedCounterTests : SdkTest
{
    protected override string SchemaJson => new SchemaBuilder().Object<Invoice>().ToJson();

    private RecordSet<Invoice> Invoices => Db.Set<Invoice>();

    [Fact]
    public async Task A_class_declares_a_sequence_and_saves_a_record_back()
    {
        await Invoices.CreateAsync(new() { Year = 2025 });
        var second = await Invoices.CreateAsync(new() { Year = 2025 });

        var moved = await Invoices.UpdateAsync(second with { Year = 2026 });

        Assert.Equal((2, 1), (second.Number, moved.Number));
        await Assert.ThrowsAsync<RecordValidationException>(() => Invoices.CreateAsync(new() { Number = 9 }));
        await Assert.ThrowsAsync<RecordValidationException>(() => Invoices.IncrementAsync(moved.Id, one => one.Number, by: 1));
    }

    [Fact]
    public async Task A_batch_numbers_its_records_in_order_and_increments_them()
    {
        var results = await Db.BatchAsync(batch =>
        {
            batch.Set<Invoice>().Create(new());
            var id = batch.Set<Invoice>().Create(new());
            batch.Set<Invoice>().Increment(id, invoice => invoice.Paid, by: 0.1m);
            batch.Set<Invoice>().Increment(id, invoice => invoice.Paid, by: 0.2m);
        });

        Assert.Equal([(1, null), (2, null), (2, 0.1m), (2, 0.3m)], results.Cast<Invoice>().Select(one => (one.Number, one.Paid)));
    }

    [Fact]
    public async Task A_sum_that_the_property_cannot_hold_or_of_a_built_in_field_is_not_stored()
    {
        var invoice = await Invoices.CreateAsync(new() { Year = int.MaxValue });

        await Assert.ThrowsAsync<InvalidCastException>(() => Invoices.IncrementAsync(invoice.Id, one => one.Year, by: 1));
        await Assert.ThrowsAsync<RecordValidationException>(() => Invoices.IncrementAsync(invoice.Id, one => one.Revision, 1));
        Assert.Equal(1, (await Invoices.GetAsync(invoice.Id)).Revision);
    }

    [Fact]
    public async Task A_before_hook_sees_the_number_and_can_change_the_group()
    {
        await Invoices.CreateAsync(new() { Year = 2025 });
        var hooks = App.Services.GetRequiredService<RelateHooks>().For<Invoice>();
        hooks.OnCreating("code", (e, _) =>
        {
            e.Record = e.Record.Year is null ? e.Record with { Year = 2025 } : e.Record with { Code = $"INV-{e.Record.Number}" };
            return Task.CompletedTask;
        });

        Assert.Equal("INV-2", (await Invoices.CreateAsync(new() { Year = 2025 })).Code);
        Assert.Equal(3, (await Invoices.CreateAsync(new())).Number);
    }

    private sealed record Invoice : RelateRecord
    {
        public int? Year { get; init; }

        [Sequence(Per = nameof(Year))]
        public int Number { get; init; }

        public string? Code { get; init; }

        public decimal? Paid { get; init; }
    }
}
