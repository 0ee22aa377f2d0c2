using Relate.Migrations;

namespace Relate.Tests.Families;

public sealed class FamilyIntegrityTests
{
    private const string Keyed = """ "uniqueBy": "plate", """;
    private const string Child = """ "extends": "vehicle" """;
    private const string Alone = """ "uniqueBy": "plate", "attributes": { "plate": "text" } """;

    [Theory]
    [InlineData(StoreKind.Embedded)]
    [InlineData(StoreKind.Tables)]
    public async Task Of_relatives_that_race_for_an_id_or_a_unique_value_one_wins(StoreKind kind)
    {
        await using var app = await TestApp.StartAsync(Fleet(Keyed, Child), kind);
        await using var other = app.Another();
        await app.CountAsync("vehicle");

        var attempts =
            from number in Enumerable.Range(0, 4)
            from json in new[] { $$"""{"id": "i{{number}}"}""", $$"""{"plate": "p{{number}}"}""" }
            from attempt in new[] { app.CreateAsync("vehicle", json), other.CreateAsync("car", json) }
            select Record.ExceptionAsync(() => attempt).AsTask();
        var errors = await Task.WhenAll(attempts);

        Assert.Equal(8, errors.OfType<DuplicateRecordException>().Count());
        Assert.Equal(8, await app.CountAsync("vehicle"));
        Assert.Empty(await app.FaultsAsync());
    }

    [Theory]
    [InlineData("""{"id": "v"}""", "v is the id of a vehicle")]
    [InlineData("""{"id": "c", "plate": "P"}""", "c and the vehicle v have the same plate")]
    public async Task An_object_cannot_join_a_family_whose_keys_its_records_share(string car, string fault)
    {
        await using var app = await TestApp.StartAsync(Fleet(Keyed, Alone));
        await app.CreateAsync("vehicle", """{"id": "v", "plate": "P"}""");
        await app.CreateAsync("car", car);
        await using var joined = app.Another(Fleet(Keyed, Child));

        Assert.Contains(fault, (await Assert.ThrowsAsync<InvalidSchemaException>(() => joined.CountAsync("vehicle"))).Message);
    }

    [Fact]
    public async Task An_object_joins_a_family_with_its_records_and_leaves_once_no_ref_needs_it()
    {
        await using var app = await TestApp.StartAsync(Fleet(Keyed, Alone));
        await app.CreateAsync("car", """{"id": "c", "plate": "P"}""");
        await using var joined = app.Another(Fleet(Keyed, Child));
        var service = await joined.CreateAsync("service", """{"vehicle": "c"}""");

        // The instance on the older schema knows of no family, and must keep its rules all the same.
        await Assert.ThrowsAsync<DuplicateRecordException>(() => app.CreateAsync("vehicle", """{"plate": "P"}"""));
        await Assert.ThrowsAsync<RefConstraintException>(() => app.DeleteAsync("car", "c"));
        Assert.Empty(await joined.FaultsAsync());

        var refusal = await Assert.ThrowsAsync<InvalidSchemaException>(() => Migrator.RunAsync(app.Session, null, default));
        Assert.Contains("would no longer be a vehicle", refusal.Message);
        await joined.DeleteAsync("service", service.Id);
        await Migrator.RunAsync(app.Session, null, default);
        Assert.Equal(0, await app.CountAsync("vehicle"));
    }

    [Fact]
    public async Task Building_a_parents_new_unique_key_finds_duplicates_among_relatives()
    {
        await using var app = await TestApp.StartAsync(Fleet("", Child));
        await app.CreateAsync("vehicle", """{"id": "v", "plate": "P"}""");
        await app.CreateAsync("car", """{"id": "c", "plate": "P"}""");
        await using var keyed = app.Another(Fleet(Keyed, Child));

        var refusal = await Assert.ThrowsAsync<InvalidSchemaException>(() => Migrator.RunAsync(keyed.Session, null, default));

        Assert.Contains("have the same plate", refusal.Message);
    }

    [Fact]
    public async Task A_page_of_a_family_reads_about_a_page_of_each_member()
    {
        await using var app = await TestApp.StartAsync(Fleet("", Child));
        await app.CreateAsync("vehicle", Enumerable.Repeat("{}", 500));
        await app.CreateAsync("car", Enumerable.Repeat("{}", 500));
        await using var cold = app.Another();
        var session = cold.Session;

        var page = await session.ReadAsync(work => work.Reader.PageAsync(cold.Query("vehicle") with { Limit = 10 }), default);

        Assert.Equal(10, page.Records.Count);
        Assert.InRange(session.Cost.Rows, 10, 30);
    }

    [Theory]
    [InlineData("", """ "extends": "vehicel" """, "objects.car.extends")]
    [InlineData("", """ "extends": "car", "attributes": {} """, "objects.car.extends")]
    [InlineData(""" "extends": "car", """, Child, "objects.car.extends")]
    [InlineData("", Child + """, "attributes": { "plate": "text" } """, "objects.car.attributes.plate")]
    [InlineData(Keyed, Child + """, "uniqueBy": "plate" """, "objects.car.uniqueBy")]
    [InlineData(""" "uniqueBy": "plat", """, Child, "objects.vehicle.uniqueBy")]
    public void A_faulty_family_is_refused_at_the_place_of_its_fault(string vehicle, string car, string path)
    {
        var refusal = Assert.Throws<InvalidSchemaException>(() => RelateSchema.Parse(Fleet(vehicle, car)));

        Assert.Equal(path, refusal.Faults[0].Path);
        Assert.DoesNotContain(refusal.Faults.Skip(1), issue => issue.Message == refusal.Faults[0].Message);
    }

    private static string Fleet(string vehicle, string car) => $$"""
        { "objects": {
          "vehicle": { {{vehicle}} "attributes": { "plate": "text" } },
          "car": { {{car}} },
          "service": { "attributes": { "vehicle": { "type": "ref", "object": "vehicle" } } }
        } }
        """;
}
