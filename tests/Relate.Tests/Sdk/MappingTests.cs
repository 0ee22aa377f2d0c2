using System.Text.Json;
using System.Text.Json.Serialization;

namespace Relate.Tests.Sdk;

public sealed class MappingTests : SdkTest
{
    protected override string SchemaJson => """
        { "objects": { "thing": { "attributes": {
            "number": "number", "at": "date", "text": "text", "site": "url", "data": "json",
            "size": { "type": "select", "options": ["small", "extraLarge", "huge"] } } } } }
        """;

    [Fact]
    public async Task A_number_is_read_exactly_or_not_at_all()
    {
        Assert.Equal(0.1, await ReadAsync<double>("0.1"));
        Assert.Equal(0.1f, await ReadAsync<float>("0.1"));
        Assert.Equal(1e-300, await ReadAsync<double>("1e-300"));
        Assert.Equal(1e25m, await ReadAsync<decimal>("1e25"));
        Assert.Equal(1000, await ReadAsync<int>("1.0e3"));
        Assert.Equal(9007199254740993, await ReadAsync<long>("9007199254740993"));
        await Assert.ThrowsAsync<InvalidCastException>(() => ReadAsync<double>("9007199254740993"));
        await Assert.ThrowsAsync<InvalidCastException>(() => ReadAsync<float>("16777217"));
        await Assert.ThrowsAsync<InvalidCastException>(() => ReadAsync<double>("1e399"));
        await Assert.ThrowsAsync<InvalidCastException>(() => ReadAsync<decimal>("1e-300"));
        await Assert.ThrowsAsync<InvalidCastException>(() => ReadAsync<decimal>("0.12345678901234567890123456789012"));
        await Assert.ThrowsAsync<InvalidCastException>(() => ReadAsync<int>("2147483648"));
        await Assert.ThrowsAsync<InvalidCastException>(() => ReadAsync<uint>("-1"));

        Assert.Matches(
            "^The number of the thing \".+\" is 1.5, which Int32 cannot hold exactly",
            (await Assert.ThrowsAsync<InvalidCastException>(() => ReadAsync<int>("1.5"))).Message);
    }

    [Fact]
    public async Task Values_come_back_as_they_were_written()
    {
        var thing = new Thing
        {
            Number = 0.1 + 0.2,
            At = new DateOnly(2024, 2, 29),
            Text = "<é\U0001F600\0>",
            Site = new Uri("https://example.com/a%20b"),
            Data = new Box(1.10m, "x"),
            Size = Size.ExtraLarge,
        };

        var read = await Db.Set<Thing>().GetAsync((await Db.Set<Thing>().CreateAsync(thing)).Id);

        Assert.Equal(thing with { Id = read.Id, CreatedAt = read.CreatedAt, UpdatedAt = read.UpdatedAt, Revision = 1 }, read);
        Assert.Equal("extraLarge", (await Db.Set("thing").GetAsync(read.Id))["size"]);
    }

    [Fact]
    public async Task A_missing_attribute_is_null_whatever_the_initializer_says()
    {
        var stored = await App.CreateAsync("thing");

        Assert.Null((await Db.Set<Thing>().GetAsync(stored.Id)).Text);
    }

    [Theory]
    [InlineData("""{"at": "2024-01-02T03:00:00Z"}""")]
    [InlineData("""{"size": "huge"}""")]
    [InlineData("""{"data": {"weight": 1e-300}}""")]
    public async Task A_value_that_its_property_would_alter_is_refused(string json)
    {
        var stored = await App.CreateAsync("thing", json);

        await Assert.ThrowsAsync<InvalidCastException>(() => Db.Set<Thing>().GetAsync(stored.Id));
    }

    [Fact]
    public async Task JSON_that_the_class_only_partly_knows_stays_whole_unless_it_is_changed()
    {
        var stored = await App.CreateAsync("thing", """{"data": {"weight": 2, "colour": "red"}}""");

        await Db.Set<Thing>().UpdateAsync(stored.Id, thing => thing with { Text = "new" });

        Assert.Equal("red", (await Db.Set("thing").GetAsync(stored.Id)).Attributes["data"].GetProperty("colour").GetString());
    }

    [Fact]
    public async Task What_JSON_cannot_hold_is_refused_by_name()
    {
        var things = Db.Set<Thing>();

        var number = await Assert.ThrowsAsync<RecordValidationException>(() => things.CreateAsync(new() { Number = double.NaN }));
        var text = await Assert.ThrowsAsync<RecordValidationException>(() => things.CreateAsync(new() { Text = "\uD83D" }));

        Assert.Equal(("number", "text"), (number.Field, text.Field));
    }

    [Fact]
    public async Task An_untyped_record_gives_plain_values_and_is_flat_as_JSON()
    {
        var things = Db.Set("thing");
        var thing = await things.CreateAsync(new() { Id = "a", ["number"] = 1e-300, ["text"] = "x", ["data"] = 2 });

        Assert.Equal(("x", 2m), ((string?)thing["text"], (decimal)thing["data"]!));
        Assert.Equal("1e-300", Assert.IsType<JsonElement>(thing["number"]).GetRawText());
        Assert.Equal(thing, JsonSerializer.Deserialize<JsonRecord>(JsonSerializer.Serialize(thing)));
        Assert.Equal("x", JsonSerializer.SerializeToElement(thing).GetProperty("text").GetString());
        Assert.Null((await things.UpdateAsync(thing.With("text", null)))["text"]);
        Assert.Throws<ArgumentException>(() => thing.With("id", "b"));
    }

    [Fact]
    public void A_class_that_does_not_fit_is_refused_with_every_reason()
    {
        var error = Assert.Throws<InvalidSchemaException>(Db.Set<Misfit>);

        Assert.Collection(
            error.Faults.Select(fault => fault.Message),
            message => Assert.Contains("Number must be nullable", message),
            message => Assert.Contains("cannot hold date", message),
            message => Assert.Contains("no attribute for Txet", message),
            message => Assert.Contains("trial", message));
        Assert.Contains("no object \"person\"", Assert.Throws<InvalidSchemaException>(Db.Set<Person>).Message);
    }

    private async Task<TNumber?> ReadAsync<TNumber>(string number)
        where TNumber : struct =>
        (await Db.Set<Numeric<TNumber>>().GetAsync((await App.CreateAsync("thing", $$"""{"number": {{number}}}""")).Id)).Number;

    private enum Size
    {
        Small,
        [JsonStringEnumMemberName("extraLarge")]
        ExtraLarge,
    }

    private sealed record Box(decimal Weight, string? Label);

    private sealed record Thing : RelateRecord
    {
        public double? Number { get; init; }
        public DateOnly? At { get; init; }
        public string? Text { get; init; } = "initial";
        public Uri? Site { get; init; }
        public Box? Data { get; init; }
        public Size? Size { get; init; }
    }

    [RelateObject("thing")]
    private sealed record Numeric<TNumber>(TNumber? Number) : RelateRecord
        where TNumber : struct;

    [RelateObject("thing")]
    private sealed record Misfit(int Number, bool? At, string? Txet, Tier? Size) : RelateRecord;
}
