using Microsoft.Extensions.DependencyInjection;
using Relate.Migrations;

namespace Relate.Tests.Rules;

public sealed class ValidatedWriteTests
{
    private const string Schema = """
        { "objects": {
          "seat": { "uniqueBy": "code", "unique": [["row", "number"]], "attributes": {
            "code": { "type": "text", "rules": "trim|apply" },
            "row": "text",
            "number": "number",
            "badge": { "type": "text", "rules": "unique" },
            "guest": { "type": "text", "rules": "if:sold:accepted|required|unique" },
            "sold": { "type": "boolean", "default": false, "required": true },
            "until": { "type": "date", "default": "+1 day" },
            "note": { "type": "text", "rules": "if:row:different:code|base64|apply" },
            "zone": { "type": "text", "rules": "exists:zone,name" } } },
          "box": { "extends": "seat", "attributes": {} },
          "zone": { "attributes": { "name": "text" } } } }
        """;

    [Fact]
    public async Task Defaults_fill_what_a_new_record_leaves_out_and_nothing_else()
    {
        await using var app = await TestApp.StartAsync(Schema);

        var plain = await app.CreateAsync("box");
        var cleared = await app.CreateAsync("seat", """{ "id": "s", "until": null }""");
        var updated = await app.UpdateAsync("seat", "s", """{ "row": "A" }""");

        Assert.False(plain.ToElement().GetProperty("sold").GetBoolean());
        Assert.Equal(plain.CreatedAt.AddDays(1), plain.ToElement().GetProperty("until").GetDateTimeOffset());
        Assert.All([cleared, updated], record => Assert.False(record.ToElement().TryGetProperty("until", out _)));
    }

    [Fact]
    public async Task An_update_is_judged_on_the_merged_record_and_encodes_nothing_twice()
    {
        await using var app = await TestApp.StartAsync(Schema);
        await app.CreateAsync("seat", """{ "id": "s", "row": "A", "note": "hi", "badge": "b" }""");

        var error = await Assert.ThrowsAsync<RecordValidationException>(
            () => app.UpdateAsync("seat", "s", """{ "sold": true }"""));
        await app.UpdateAsync("seat", "s", """{ "guest": "Ada" }""");
        var sold = await app.UpdateAsync("seat", "s", """{ "sold": true, "row": "B", "badge": "b" }""");

        Assert.Equal("guest", error.Field);
        Assert.Equal("aGk=", sold.ToElement().GetProperty("note").GetString());
    }

    [Fact]
    public async Task A_rule_that_an_update_has_no_bearing_on_does_not_block_it()
    {
        await using var app = await TestApp.StartAsync(Schema);
        await app.CreateAsync("zone", """{ "id": "z", "name": "Pit" }""");
        await app.CreateAsync("seat", """{ "id": "s", "zone": "Pit" }""");
        await app.DeleteAsync("zone", "z");

        Assert.Equal(2, (await app.UpdateAsync("seat", "s", """{ "row": "A", "zone": "Pit" }""")).Revision);
        await Assert.ThrowsAsync<RecordValidationException>(() => app.CreateAsync("seat", """{ "zone": "Pit" }"""));
    }

    [Fact]
    public async Task An_upsert_finds_its_record_by_the_value_as_it_is_stored()
    {
        await using var app = await TestApp.StartAsync(Schema);
        var first = await app.CreateAsync("seat", """{ "code": "a1" }""");

        var (record, isNew) = await app.WriteAsync(work => work.Writer.UpsertAsync(app.Input("seat", """{ "code": " a1 " }""")));

        Assert.Equal((first.Id, false), (record.Id, isNew));
    }

    [Theory]
    [InlineData("""{ "badge": "gold" }""", "VALIDATION_ERROR")]
    [InlineData("""{ "sold": true, "guest": "Ada" }""", "VALIDATION_ERROR")]
    [InlineData("""{ "row": "A", "number": 1 }""", "DUPLICATE_RECORD")]
    public async Task Of_racing_duplicates_on_two_instances_and_across_a_family_one_is_stored(string seat, string code)
    {
        await using var app = await TestApp.StartAsync(Schema);
        await using var other = app.Another();

        var errors = await Task.WhenAll(Enumerable.Range(0, 16).Select(number => Task.Run(
            () => Record.ExceptionAsync(() => (number % 2 == 0 ? app : other).CreateAsync(number < 8 ? "seat" : "box", seat))
                .AsTask())));

        Assert.Equal(Enumerable.Repeat(code, 15), errors.OfType<RelateException>().Select(error => error.Code));
        Assert.Equal(1, await app.CountAsync("seat"));
        Assert.Empty(await app.FaultsAsync());
    }

    [Fact]
    public async Task Exists_does_not_commit_on_a_record_that_went_after_it_was_read()
    {
        await using var app = await TestApp.StartAsync(Schema);
        await using var other = app.Another();
        await app.CreateAsync("zone", """{ "id": "z", "name": "Pit" }""");

        await Assert.ThrowsAsync<RecordValidationException>(() => app.WriteAsync(async work =>
        {
            await work.Writer.CreateAsync(app.Input("seat", """{ "zone": "Pit" }"""));
            await other.DeleteAsync("zone", "z");
        }));

        Assert.Equal(0, await app.CountAsync("seat"));
    }

    [Fact]
    public async Task Lookups_read_as_few_rows_among_many_records_as_among_few()
    {
        await using var app = await TestApp.StartAsync(Schema);
        await app.CreateAsync("zone", Enumerable.Range(0, 300).Select(number => $$"""{ "name": "z{{number}}" }"""));
        await app.CreateAsync("seat", Enumerable.Range(0, 300).Select(number => $$"""{ "badge": "b{{number}}" }"""));
        await using var cold = app.Another();
        await cold.CountAsync("zone");
        var session = cold.Session;

        await session.WriteAsync(
            work => work.Writer.CreateAsync(cold.Input("seat", """{ "badge": "x", "zone": "z7" }""")), default);

        Assert.InRange(session.Cost.Rows, 1, 20);
    }

    [Fact]
    public async Task A_new_unique_rule_reports_the_duplicates_that_are_stored()
    {
        await using var app = await TestApp.StartAsync(Schema.Replace("\"rules\": \"unique\"", "\"label\": \"Badge\""));
        await app.CreateAsync("seat", ["""{ "id": "a", "badge": "x" }""", """{ "id": "b", "badge": "x" }"""]);
        await using var strict = app.Another(Schema);

        var error = await Assert.ThrowsAsync<InvalidSchemaException>(() => Migrator.RunAsync(strict.Session, null, default));

        Assert.Contains("a and b have the same badge", error.Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(""" "attributes": { "a": { "type": "number", "default": "one" } } """, "attributes.a.default")]
    [InlineData(""" "attributes": { "a": { "type": "text", "messages": { "max": "x" } } } """, "attributes.a.messages.max")]
    [InlineData(""" "attributes": { "a": "text" }, "unique": [["a", "a"]] """, "unique[0]")]
    [InlineData(""" "attributes": { "a": "json" }, "unique": ["a"] """, "unique[0]")]
    public void A_wrong_default_message_or_key_stops_the_schema(string entry, string path)
    {
        var schema = $$"""{ "objects": { "item": { {{entry}} } } }""";

        var error = Assert.Throws<InvalidSchemaException>(() => RelateSchema.Parse(schema));

        Assert.Equal($"objects.item.{path}", Assert.Single(error.Faults).Path);
    }

    [Fact]
    public async Task Classes_declare_all_of_it_and_a_custom_rule_can_read_other_records()
    {
        await using var app = await TestApp.StartAsync(
            new SchemaBuilder().Object<Booking>().ToJson(), configure: relate =>
                relate.AddAsyncRule("earlier", FollowsAnotherAsync));
        var bookings = app.Services.GetRequiredService<RelateDatabase>().Set<Booking>();
        var first = await bookings.CreateAsync(new() { Room = "A", Night = 1 });

        var invalid = await Assert.ThrowsAsync<RecordValidationException>(
            () => bookings.CreateAsync(new() { Room = "?", Night = 0, Follows = "nobody" }));

        Assert.Equal(DayOfWeek.Friday, first.Day);
        Assert.Equal(
            ["Room name is not plain.", "Too early.", "follows is unknown."], invalid.Issues.Select(issue => issue.Message));
        await Assert.ThrowsAsync<DuplicateRecordException>(() => bookings.CreateAsync(new() { Room = "A", Night = 1 }));
        await bookings.CreateAsync(new() { Room = "A", Night = 2, Follows = first.Id });
        await Assert.ThrowsAsync<DuplicateRecordException>(
            () => bookings.CreateAsync(new() { Room = "B", Night = 2, Follows = first.Id }));

        static async ValueTask<string?> FollowsAnotherAsync(RuleContext rule) =>
            await rule.FindAsync(rule.ObjectName, rule.Value.GetString()!) is null ? $"{rule.Label} is unknown." : null;
    }

    [Unique(nameof(Room), nameof(Night))]
    public sealed record Booking : RelateRecord
    {
        [Rules("alpha"), Label("Room name"), Message("{label} is not plain.", Rule = "alpha")]
        public required string Room { get; init; }

        [Rules("min:1"), Message("Too early.")]
        public int Night { get; init; }

        [Default(DayOfWeek.Friday)]
        public DayOfWeek? Day { get; init; }

        [Rules("$earlier"), Unique]
        public string? Follows { get; init; }
    }
}
