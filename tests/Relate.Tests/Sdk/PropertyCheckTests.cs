using Microsoft.Extensions.DependencyInjection;

namespace Relate.Tests.Sdk;

public sealed class PropertyCheckTests : IAsyncDisposable
{
    private readonly ServiceProvider services = new ServiceCollection().AddRelate()
        .UseSchema(new SchemaBuilder().Object<Stay>().Object<LongStay>().Build())
        .UseEmbeddedStore(":memory:")
        .Services.BuildServiceProvider();

    private RelateDatabase Db => services.GetRequiredService<RelateDatabase>();

    public ValueTask DisposeAsync() => services.DisposeAsync();

    [Theory]
    [InlineData("day", "2024-01-31T14:30:00Z", "a day with no time")]
    [InlineData("day", "2024-01-31T00:00:00+02:00", "a day with no time")]
    [InlineData("guests", 1.5, "a whole number from 0 to 255")]
    [InlineData("guests", 256, "a whole number from 0 to 255")]
    [InlineData("rate", 9007199254740993, "Double holds exactly")]
    [InlineData("key", "abc", "a UUID")]
    [InlineData("tags", "one", "List<String>")]
    public async Task A_value_that_the_declaring_class_could_not_read_back_is_refused(string name, object value, string expected)
    {
        var stay = await Db.Set("stay").CreateAsync(new());
        Func<Task>[] writes =
        [
            () => Db.Set("stay").CreateAsync(new() { [name] = value }),
            () => Db.Set("longStay").CreateAsync(new() { [name] = value }),
            () => Db.Set("stay").UpdateAsync(stay.With(name, value)),
        ];

        foreach (var write in writes)
        {
            var refusal = await Assert.ThrowsAsync<RecordValidationException>(write);
            Assert.Equal(name, refusal.Field);
            Assert.Contains(expected, refusal.Message);
        }
    }

    [Fact]
    public async Task Any_spelling_of_a_value_that_fits_is_stored()
    {
        var stored = await Db.Set("stay").CreateAsync(new() { ["day"] = "2024-01-31T02:00+02:00", ["guests"] = 2.0m });

        Assert.True(await Db.Set<Stay>().GetAsync(stored.Id) is { Day.Day: 31, Guests: 2 });
    }

    private record Stay : RelateRecord
    {
        public DateOnly? Day { get; init; }

        public byte? Guests { get; init; }

        public double? Rate { get; init; }

        public Guid? Key { get; init; }

        public List<string>? Tags { get; init; }
    }

    private sealed record LongStay : Stay;
}
