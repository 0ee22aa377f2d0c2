using System.Text.Json.Nodes;
using Microsoft.Extensions.DependencyInjection;
using Relate.Users;

namespace Relate.Tests.Sdk;

public sealed class TypeMarkTests : SdkTest
{
    private static readonly DateOnly LeapDay = new(2024, 2, 29);

    protected override string SchemaJson => new SchemaBuilder().Object<Chore>().ToJson();

    private RecordSet<Chore> Chores => Db.Set<Chore>();

    [Fact]
    public async Task A_DateOnly_is_a_day_only_if_it_asks_to_be()
    {
        var chore = await Chores.CreateAsync(new() { Due = LeapDay.AddDays(-1), Began = LeapDay });
        await Chores.UpdateAsync(chore with { Due = LeapDay });

        var stored = JsonNode.Parse((await App.FindAsync("chore", chore.Id))!.Json)!;
        DateOnly?[] days = [LeapDay];

        Assert.Equal(("2024-02-29", "2024-02-29T00:00:00.000Z"), ((string?)stored["due"], (string?)stored["began"]));
        Assert.Equal(1, await Chores.Where(found => found.Due >= LeapDay && found.Began == LeapDay).CountAsync());
        Assert.Equal(LeapDay, Assert.Single(await Chores.Where(found => days.Contains(found.Due)).ToListAsync()).Due);
    }

    [Fact]
    public async Task Folded_text_is_found_by_any_spelling_of_its_start()
    {
        await Chores.CreateAsync(new() { Title = "Zoë's room" });

        Assert.Equal(1, await Chores.Where(chore => chore.Title!.StartsWith("ZOË'S R", StringComparison.Ordinal)).CountAsync());
        Assert.Equal(1, await Chores.Where(chore => chore.Title == "ZOE'S ROOM").CountAsync());
    }

    [Fact]
    public async Task A_user_expands_to_a_name()
    {
        var ada = await App.WriteAsync(work => new UserStore(work).SignUpAsync(new UserProfile("Ada", "ada@example.com")));
        await Chores.CreateAsync(new() { Doer = ada.Id });

        var found = await Chores.Expand(chore => chore.Doer).FirstOrDefaultAsync();

        Assert.Equal(new UserName(ada.Id, "Ada"), found!.User(chore => chore.Doer));
        Assert.Null((await Chores.CreateAsync(new())).Doer);
    }

    [Fact]
    public async Task Hooks_see_a_files_true_size_and_may_set_another_file()
    {
        var small = await Db.UploadBlobAsync(new MemoryStream([1]), "image/png");
        var large = await Db.UploadBlobAsync(new MemoryStream([1, 2, 3]), "image/png");
        App.Services.GetRequiredService<RelateHooks>().For<Chore>().OnCreating("shrink", (e, _) =>
            Task.FromResult(e.Record = e.Record with { Photo = new(small.Hash, $"was {e.Record.Photo!.Size}") }));

        var chore = await Chores.CreateAsync(new() { Photo = new(large.Hash, "large") { Size = 2, ContentType = "text/plain" } });

        Assert.Equal(new FileRef(small.Hash, "was 3") { Size = 1, ContentType = "image/png" }, chore.Photo);
        Assert.Equal(1, await Chores.Where(found => found.Photo == chore.Photo).CountAsync());
    }

    public sealed record Chore : RelateRecord
    {
        [Folded]
        public string? Title { get; init; }

        [Day]
        public DateOnly? Due { get; init; }

        public DateOnly? Began { get; init; }

        [UserId(DefaultsToCaller = true)]
        public string? Doer { get; init; }

        public FileRef? Photo { get; init; }
    }
}
