using System.Text.Json;
using System.Text.Json.Serialization;

namespace Relate.Tests.Sdk;

public sealed class WriteTests : SdkTest
{
    [Fact]
    public async Task A_write_from_a_stale_record_is_refused_and_the_other_change_stays()
    {
        var people = Db.Set<Person>();
        var stale = await PersonAsync("ada");
        var current = await people.UpdateAsync(stale with { Tier = Tier.Vip });

        var error = await Assert.ThrowsAsync<RevisionConflictException>(() => people.UpdateAsync(stale with { Name = "Eve" }));
        await Assert.ThrowsAsync<RevisionConflictException>(() => people.UpsertAsync(stale with { Name = "Eve" }));
        await Assert.ThrowsAsync<RevisionConflictException>(() => people.DeleteAsync(stale));

        Assert.Equal("vip", error.Current.GetProperty("tier").GetString());
        Assert.Equal(current, await people.GetAsync(stale.Id));
    }

    [Fact]
    public async Task A_record_that_was_deleted_and_made_again_is_not_the_one_that_was_read()
    {
        var items = Db.Set<Item>();
        var first = await items.CreateAsync(new("Lamp", 1, 5) { Id = "lamp" });
        await items.DeleteAsync("lamp");
        await items.CreateAsync(new("Other lamp", 8, 5) { Id = "lamp" });

        await Assert.ThrowsAsync<RevisionConflictException>(() => items.UpdateAsync(first with { Stock = 0 }));
    }

    [Fact]
    public async Task A_record_from_a_transaction_that_failed_does_not_pass_for_the_revision_that_another_took()
    {
        var item = await ItemAsync(10);
        var leaked = item;
        await Assert.ThrowsAsync<TimeoutException>(() => Db.TransactAsync(async tx =>
        {
            leaked = await tx.Set<Item>().UpdateAsync(item with { Stock = 9 });
            throw new TimeoutException();
        }));
        var other = await Db.Set<Item>().UpdateAsync(item with { Stock = 3 });

        Assert.Equal(other.Revision, leaked.Revision);
        await Assert.ThrowsAsync<RevisionConflictException>(() => Db.Set<Item>().UpdateAsync(leaked with { Stock = 8 }));
    }

    [Fact]
    public async Task A_record_that_was_never_read_cannot_update_or_delete()
    {
        var made = new Item("Lamp", 0, 5) { Id = (await ItemAsync()).Id };

        await Assert.ThrowsAsync<ArgumentException>(() => Db.Set<Item>().UpdateAsync(made));
        await Assert.ThrowsAsync<ArgumentException>(() => Db.Set<Item>().DeleteAsync(made));
    }

    [Fact]
    public async Task A_record_that_went_through_JSON_still_guards_its_update()
    {
        var sent = JsonSerializer.Deserialize<Person>(JsonSerializer.Serialize(await PersonAsync("ada")))!;

        var saved = await Db.Set<Person>().UpdateAsync(sent with { Name = null });

        Assert.Null(saved.Name);
        await Assert.ThrowsAsync<RevisionConflictException>(() => Db.Set<Person>().UpdateAsync(sent));
    }

    [Fact]
    public async Task A_class_with_fewer_properties_leaves_the_other_attributes_alone()
    {
        var ada = await PersonAsync("ada");
        var narrow = await Db.Set<Customer>().GetAsync(ada.Id);

        await Db.Set<Customer>().UpdateAsync(narrow with { Level = Tier.Trial });

        var after = await Db.Set<Person>().GetAsync(ada.Id);
        Assert.Equal((ada.Email, "ada", (Tier?)Tier.Trial), (after.Email, after.Name, after.Tier));
    }

    [Fact]
    public async Task An_update_that_changes_nothing_keeps_the_revision()
    {
        var item = await ItemAsync();

        Assert.Equal(item, await Db.Set<Item>().UpdateAsync(item with { Price = 5.00m }));
    }

    [Fact]
    public async Task An_upsert_keeps_what_it_gives_no_value_for()
    {
        var ada = await PersonAsync("ada");

        var again = await Db.Set<Person>().UpsertAsync(new() { Email = "ADA@example.com", Tier = Tier.Vip });

        Assert.Equal((ada.Id, "ada", (Tier?)Tier.Vip), (again.Id, again.Name, again.Tier));
    }

    [Fact]
    public async Task Racing_changes_by_id_are_all_kept()
    {
        var item = await ItemAsync(0);

        await Task.WhenAll(Enumerable.Range(0, 20)
            .Select(_ => Db.Set<Item>().UpdateAsync(item.Id, x => x with { Stock = x.Stock + 1 })));

        Assert.Equal(20, (await Db.Set<Item>().GetAsync(item.Id)).Stock);
    }

    [Fact]
    public async Task Each_refusal_has_its_own_type_and_names_the_field()
    {
        var ada = await PersonAsync("ada");

        Assert.Equal("email", (await Assert.ThrowsAsync<DuplicateRecordException>(() => PersonAsync("ADA"))).Field);
        Assert.Equal("email", (await Assert.ThrowsAsync<RecordValidationException>(() => PersonAsync("a b"))).Field);
        Assert.Equal("item", (await Assert.ThrowsAsync<RefNotFoundException>(() => Db.Set<Sale>().CreateAsync(new("no")))).Field);
        await Assert.ThrowsAsync<RecordNotFoundException>(() => Db.Set<Person>().GetAsync("nobody"));
        await Assert.ThrowsAsync<RecordNotFoundException>(() => Db.Set<Person>().DeleteAsync("nobody"));
        await Assert.ThrowsAsync<RecordValidationException>(() => Db.Set<Person>().UpdateAsync(ada with { Tier = (Tier)9 }));
        await Assert.ThrowsAsync<RecordValidationException>(
            () => Db.Set<Person>().UpdateAsync(ada.Id, x => x with { Id = "eve" }));
        await Assert.ThrowsAsync<RecordValidationException>(() => Db.Set("person").CreateAsync(new() { ["emial"] = "a@b.c" }));
    }

    [Fact]
    public async Task A_batch_that_fails_stores_nothing_and_says_where()
    {
        var error = await Assert.ThrowsAsync<DuplicateRecordException>(() => Db.BatchAsync(batch =>
        {
            batch.Set<Person>().Upsert(new() { Email = "ada@example.com" });
            batch.Set("person").Create(new() { ["email"] = "ada@example.com" });
        }));

        Assert.Equal(1, error.Index);
        Assert.Equal(0, await Db.Set<Person>().CountAsync());
    }

    [Fact]
    public async Task A_batch_checks_refs_at_its_end_and_guards_records_that_were_read()
    {
        var (kept, dropped) = (await ItemAsync(), await ItemAsync());

        var results = await Db.BatchAsync(batch =>
        {
            batch.Set<Sale>().Create(new("later"));
            batch.Set<Item>().Create(new("Desk", 1, 80) { Id = "later" });
            batch.Set<Item>().Update(kept with { Stock = 4 });
            batch.Set<Item>().Delete(dropped);
        });

        Assert.Equal(4, Assert.IsType<Item>(results[2]).Stock);
        Assert.Null(results[3]);
        await Assert.ThrowsAsync<RevisionConflictException>(() => Db.BatchAsync(batch => batch.Set<Item>().Delete(kept)));
    }

    [Fact]
    public async Task A_batch_cannot_be_built_late()
    {
        RecordBatch? kept = null;
        await Db.BatchAsync(batch => kept = batch);

        Assert.Throws<InvalidOperationException>(() => kept!.Set<Item>().Delete("lamp"));
        await Assert.ThrowsAsync<ArgumentException>(() => Db.BatchAsync(async _ => await Task.Yield()));
    }

    [Fact]
    public async Task A_generated_id_that_is_taken_or_malformed_stores_nothing()
    {
        var ids = new Queue<string>(["one", "one", "a/b"]);
        var id = "";
        await using var app = App.Another(configure: relate => relate.UseIdGenerator<Item>(() => id));
        Task<Item> CreateAsync(string name)
        {
            id = ids.Dequeue();
            return DbOf(app).Set<Item>().CreateAsync(new(name, 1, 1));
        }

        var first = await CreateAsync("First");

        await Assert.ThrowsAsync<DuplicateRecordException>(() => CreateAsync("Second"));
        Assert.Contains("a/b", (await Assert.ThrowsAsync<InvalidOperationException>(() => CreateAsync("Third"))).Message);
        Assert.Equal([first], await Db.Set<Item>().ToListAsync());
    }

    [Fact]
    public async Task A_generator_for_an_unknown_object_stops_the_start()
    {
        await using var app = App.Another(configure: relate => relate.UseIdGenerator("itme", () => "x"));

        Assert.Contains("itme", Assert.Throws<InvalidSchemaException>(() => DbOf(app)).Message);
    }

    [RelateObject("person")]
    private sealed record Customer : RelateRecord
    {
        [JsonPropertyName("tier")]
        public Tier? Level { get; init; }
    }
}
