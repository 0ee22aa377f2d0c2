namespace Relate.Tests.Relations;

public sealed class RelationSdkTests : IAsyncLifetime
{
    private TestApp app = null!;
    private RelateDatabase db = null!;
    private Driver ada = null!;
    private Car golf = null!;

    public async ValueTask InitializeAsync()
    {
        // The text goes through the parser, so the classes meet the schema as they would meet a relate.json.
        var schema = new SchemaBuilder().Object<Car>().Object<Vehicle>().Object<Driver>().Object<Licence>().Object<Photo>()
            .Relationship<Driver, Vehicle>("insures", inverse: "insurers");
        app = await TestApp.StartAsync(schema.ToJson());
        db = new RelateDatabase(app.Session);
        ada = await db.Set<Driver>().CreateAsync(new() { Name = "Ada Lovelace" });
        golf = await db.Set<Car>().CreateAsync(new() { Plate = "G", Model = "Golf", Owner = ada.Id });
        await db.Set<Vehicle>().CreateAsync(new() { Plate = "V" });
    }

    public ValueTask DisposeAsync() => app.DisposeAsync();

    [Fact]
    public async Task A_base_class_reads_and_writes_its_subclasses_as_themselves()
    {
        var vehicles = db.Set<Vehicle>();

        var made = await vehicles.CreateAsync(new Car { Plate = "P", Model = "Polo" });
        await vehicles.UpdateAsync((Car)made with { Model = "Up" });
        await vehicles.UpdateAsync(golf.Id, vehicle => vehicle with { Plate = "H" });

        var cars = await vehicles.Where(vehicle => vehicle is Car).OrderBy(vehicle => vehicle.Plate).ToListAsync();
        Assert.Equal([("H", "Golf"), ("P", "Up")], cars.Cast<Car>().Select(car => (car.Plate, car.Model)));
        Assert.Equal(3, await vehicles.CountAsync());
        Assert.Equal(new RecordRef("car", made.Id), made);
        await Assert.ThrowsAsync<DuplicateRecordException>(() => db.Set<Car>().CreateAsync(new() { Plate = "V" }));
    }

    [Fact]
    public async Task An_untyped_record_of_a_child_is_changed_through_its_parent()
    {
        var record = await db.Set("vehicle").GetAsync(golf.Id);

        await db.Set("vehicle").UpdateAsync(record.With("model", "Up"));

        Assert.Equal(("car", "Up"), (record["_object"], (await db.Set<Car>().GetAsync(golf.Id)).Model));
    }

    [Fact]
    public async Task Related_records_come_along_as_their_own_classes()
    {
        await db.Set<Licence>().CreateAsync(new() { Id = "l", Holder = ada.Id });
        await db.Set<Photo>().CreateAsync(new() { Subject = RecordRef.To<Vehicle>(golf.Id).ToString() });
        await db.Relationships.AttachAsync(ada, "insures", golf, new { premium = 5 });

        var photo = await db.Set<Photo>().Expand(photo => photo.Subject).Expand("subject.owner.licence", "subject.insurers")
            .FirstOrDefaultAsync();

        var vehicle = photo!.One<Vehicle>(photo => photo.Subject)!;
        var insurer = Assert.Single(vehicle.Many<Driver>("insurers"));
        Assert.Equal(golf, vehicle.Record);
        Assert.Null(photo.One<Driver>("subject"));
        Assert.Equal("l", vehicle.One<Driver>("owner")!.One<JsonRecord>("licence")!.Record.Id);
        Assert.Equal((ada, 5), (insurer.Record, insurer.Relationship!.Attributes.GetProperty("premium").GetInt32()));
        Assert.False(vehicle.IsTruncated("insurers"));
        Assert.Throws<InvalidOperationException>(() => vehicle.Many<Photo>("photos"));
    }

    [Fact]
    public async Task A_search_narrows_a_query_but_cannot_be_saved_as_a_list()
    {
        var search = db.Set<Vehicle>().Search("GOLF");

        Assert.Equal([golf], await search.ToListAsync());
        Assert.Equal(0, await search.Search("polo").CountAsync());
        await Assert.ThrowsAsync<ArgumentException>(() => db.Lists.CreateDynamicAsync("Golfs", search));
    }

    [Fact]
    public async Task Attaching_twice_leaves_one_relationship_to_detach()
    {
        var first = await db.Relationships.AttachAsync(ada, "insures", golf);
        var second = await db.Relationships.AttachAsync(ada, "insures", RecordRef.To<Vehicle>(golf.Id));

        Assert.Equal(first.Id, second.Id);
        Assert.Equal(0, await db.Relationships.DetachAsync(ada, "insures", RecordRef.To<Vehicle>("other")));
        Assert.Equal(1, await db.Relationships.DetachAllAsync(golf));
    }

    private sealed record Driver : RelateRecord
    {
        public string? Name { get; init; }
    }

    [Index(nameof(Owner), nameof(Plate))]
    private record Vehicle : RelateRecord
    {
        [UniqueBy]
        public required string Plate { get; init; }

        [Ref<Driver>(Inverse = "fleet")]
        public string? Owner { get; init; }
    }

    private sealed record Car : Vehicle
    {
        public string? Model { get; init; }
    }

    private sealed record Licence : RelateRecord
    {
        [Ref<Driver>(OneToOne = true)]
        public required string Holder { get; init; }
    }

    private sealed record Photo : RelateRecord
    {
        [RefToAny(typeof(Driver), typeof(Vehicle), OnDelete = OnDelete.Cascade)]
        public required string Subject { get; init; }
    }
}
