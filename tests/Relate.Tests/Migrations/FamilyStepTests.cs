using static Relate.Tests.Migrations.Deployments;

namespace Relate.Tests.Migrations;

/// <summary>Steps on objects that extend each other, that polymorphic refs name, or that hold files.</summary>
public sealed class FamilyStepTests : IAsyncLifetime
{
    private const string Vehicle = "'vehicle': { 'uniqueBy': 'plate', 'attributes': { 'plate': 'text', 'held': 'json' } }";
    private const string Car = "'car': { 'extends': 'vehicle', 'attributes': { 'model': 'text', 'on': 'text' } }";
    private const string Depot = "'depot': { 'attributes': {} }";
    private const string Note = """
        'note': { 'attributes': {
          'scan': 'blob', 'on': { 'type': 'ref', 'objects': ['vehicle', 'depot'], 'onDelete': 'cascade' } } }
        """;

    private const string All = $"{Vehicle}, {Car}, {Depot}, {Note}";
    private const string MoveNotes = "{'op':'moveIn','object':'note','by':'on','into':'vehicle','field':'held'}";

    private TestApp app = null!;

    public async ValueTask InitializeAsync()
    {
        app = await TestApp.StartAsync(Objects(All));
        await app.AddAsync("vehicle", "{'id':'v','plate':'V'}");
        await app.AddAsync("car", "{'id':'c','plate':'C'}");
        await app.AddAsync("depot", "{'id':'c'}");
        await app.AddAsync("note", "{'id':'nv','on':'vehicle/v'}", "{'id':'nc','on':'vehicle/c'}", "{'id':'nd','on':'depot/c'}");
    }

    public ValueTask DisposeAsync() => app.DisposeAsync();

    [Theory]
    [InlineData("auto")]
    [InlineData("vehicle")]
    public async Task A_child_that_is_renamed_or_merged_into_its_parent_keeps_its_refs_and_its_unique_key(string to)
    {
        var renamed = to == "vehicle" ? "" : $", {Car.Replace("car", to)}";
        await using var next = app.Next(
            $"{Vehicle}, {Depot}, {Note}{renamed}", $"{{'op':'renameObject','object':'car','to':'{to}'}}");

        await next.MigrateAsync();

        await Assert.ThrowsAsync<DuplicateRecordException>(() => next.AddAsync("vehicle", "{'plate':'C'}"));
        await next.DeleteAsync(to, "c");
        Assert.Equal(["{'id':'nd','on':'depot/c'}", "{'id':'nv','on':'vehicle/v'}"], await next.DumpAsync("note"));
        Assert.Empty(await next.FaultsAsync());
    }

    [Fact]
    public async Task A_dropped_child_takes_only_what_names_its_own_records()
    {
        await using var next = app.Next($"{Vehicle}, {Depot}, {Note}", "{'op':'dropObject','object':'car'}");

        await next.MigrateAsync();

        Assert.Equal(["{'id':'v','plate':'V'}"], await next.DumpAsync("vehicle"));
        Assert.Equal(["{'id':'nd','on':'depot/c'}", "{'id':'nv','on':'vehicle/v'}"], await next.DumpAsync("note"));
        Assert.Empty(await next.FaultsAsync());
    }

    [Theory]
    [InlineData("{'op':'transform','object':'car','set':{'plate':'V'}}", "same plate")]
    [InlineData("{'op':'createObject','object':'car','records':[{'id':'v'}]}", "would have this id")]
    public async Task A_child_cannot_be_given_the_key_or_the_id_of_a_relative(string step, string reason)
    {
        await using var next = app.Next(All, step);

        Assert.Contains(reason, (await RefusalAsync(next)).Message, StringComparison.Ordinal);
    }

    [Fact]
    public async Task Records_move_in_by_a_polymorphic_ref_and_one_that_names_another_object_stops_that()
    {
        await using var next = app.Next($"{Vehicle}, {Car}, {Depot}", MoveNotes);

        Assert.Equal("note/nd", (await RefusalAsync(next)).Path);
        await app.DeleteAsync("note", "nd");
        await next.MigrateAsync();

        Assert.Equal("nc", (await next.FindAsync("car", "c"))!.ToElement().GetProperty("held")[0].GetProperty("id").GetString());
        Assert.Empty(await next.FaultsAsync());
    }

    [Fact]
    public async Task A_record_is_not_moved_into_one_that_is_itself_moved()
    {
        await app.UpdateAsync("car", "c", """{ "on": "v" }""");
        await app.AddAsync("car", "{'id':'towed','on':'c'}");
        await using var next = app.Next(
            $"{Vehicle}, {Depot}, {Note}", "{'op':'moveIn','object':'car','by':'on','into':'vehicle','field':'held'}");

        Assert.Equal("car/towed", (await RefusalAsync(next)).Path);
    }

    [Fact]
    public async Task A_record_is_not_moved_to_where_its_file_would_be_collected()
    {
        var blob = await app.Database().UploadBlobAsync(new MemoryStream([1]), "image/png");
        await app.DeleteAsync("note", "nd");
        await app.UpdateAsync("note", "nc", $$"""{ "scan": "{{blob.Hash}}" }""");
        await using var next = app.Next(
            $"{Vehicle}, {Car}, {Depot}", $"{{'op':'rename','object':'note','field':'scan','to':'photo'}}, {MoveNotes}");

        Assert.Contains("The file in its photo would be lost", (await RefusalAsync(next)).Message, StringComparison.Ordinal);
    }

    private static async Task<ValidationIssue> RefusalAsync(TestApp next) =>
        Assert.Single((await Assert.ThrowsAsync<InvalidSchemaException>(() => next.MigrateAsync())).Faults);
}
