using System.Linq.Expressions;
using Relate.Tests.Sdk;

namespace Relate.Tests.Many;

public sealed class CollectionTests : SdkTest
{
    public enum Kind
    {
        Bug,
        QuickFix,
    }

    protected override string SchemaJson => new SchemaBuilder().Object<Label>().Object<Issue>().ToJson();

    [Fact]
    public void A_marked_collection_has_many_and_an_unmarked_one_stays_json()
    {
        Assert.Equal(
            ["tags text[]", "kinds select[]", "sizes number[]", "labels ref[]", "plain json"],
            App["issue"].Attributes.Select(attribute => $"{attribute} {attribute.Type.Name}"));
        Assert.DoesNotContain(App["issue"].Attributes, attribute => attribute.IsRequired);
    }

    [Fact]
    public async Task A_missing_array_reads_as_empty_unless_its_property_can_be_null()
    {
        var issue = await Db.Set<Issue>().CreateAsync(new() { Sizes = [] });

        var cleared = await Db.Set<Issue>().UpdateAsync(issue with { Tags = [] });

        Assert.Equal(["new"], issue.Tags);
        Assert.Equal((0, null), (cleared.Tags.Count, cleared.Sizes));
    }

    [Fact]
    public async Task A_predicate_finds_what_it_would_in_memory()
    {
        Issue[] issues =
        [
            await Db.Set<Issue>().CreateAsync(new() { Tags = ["x", "y"], Kinds = [Kind.QuickFix], Sizes = [1, 2] }),
            await Db.Set<Issue>().CreateAsync(new() { Tags = ["y"], Kinds = [Kind.Bug], Sizes = [3] }),
            await Db.Set<Issue>().CreateAsync(new() { Tags = [], Sizes = [2] }),
        ];
        string[] wanted = ["x", "y"];
        Expression<Func<Issue, bool>>[] predicates =
        [
            issue => issue.Tags.Contains("x"),
            issue => !issue.Tags.Contains("x"),
            issue => issue.Kinds.Contains(Kind.QuickFix),
            issue => issue.Sizes != null && issue.Sizes.Contains(2),
            issue => !issue.Tags.Any(),
            issue => issue.Tags.Any(tag => wanted.Contains(tag)),
            issue => wanted.Any(tag => issue.Tags.Contains(tag)),
            issue => wanted.All(tag => issue.Tags.Contains(tag)),
        ];

        foreach (var predicate in predicates)
        {
            var found = await Db.Set<Issue>().Where(predicate).ToListAsync();
            Assert.Equal(
                issues.Where(predicate.Compile()).Select(issue => issue.Id).Order(), found.Select(issue => issue.Id).Order());
        }
    }

    [Fact]
    public async Task A_test_that_no_filter_can_make_is_refused_with_those_that_can()
    {
        var error = await Assert.ThrowsAsync<NotSupportedException>(
            () => Db.Set<Issue>().Where(issue => issue.Tags.Any(tag => tag.Length > 2)).ToListAsync());

        Assert.Contains("Tags.Contains(value)", error.Message);
    }

    [Fact]
    public async Task Values_are_added_and_removed_without_reading_the_record()
    {
        var id = (await Db.Set<Issue>().CreateAsync(new() { Tags = ["x", "y"] })).Id;

        await Db.BatchAsync(batch =>
        {
            batch.Set<Issue>().AddTo(id, issue => issue.Sizes, [1, 2]);
            batch.Set<Issue>().RemoveFrom(id, issue => issue.Sizes, [1]);
        });
        await Db.Set<Issue>().AddToAsync(id, issue => issue.Kinds, [Kind.QuickFix]);
        var changed = await Db.Set<Issue>().RemoveFromAsync(id, issue => issue.Tags, ["x"]);

        Assert.Equal(("y", Kind.QuickFix, 2), (changed.Tags.Single(), changed.Kinds.Single(), changed.Sizes!.Single()));
    }

    [Fact]
    public async Task A_record_is_grouped_under_each_of_its_values()
    {
        await Db.Set<Issue>().CreateAsync(new() { Kinds = [Kind.Bug, Kind.QuickFix] });
        await Db.Set<Issue>().CreateAsync(new() { Kinds = [Kind.Bug] });
        await Db.Set<Issue>().CreateAsync(new());

        var groups = await Db.Set<Issue>().GroupByEach(issue => issue.Kinds).CountAsync();

        Assert.Equal([(Kind.Bug, 2), (Kind.QuickFix, 1)], groups.Select(group => (group.Key, (int)group.Count)));
    }

    [Fact]
    public async Task A_collection_of_ids_expands_to_its_records()
    {
        var (bug, ui) = (await Db.Set<Label>().CreateAsync(new("Bug")), await Db.Set<Label>().CreateAsync(new("UI")));
        await Db.Set<Issue>().CreateAsync(new() { Labels = [ui.Id, bug.Id] });

        var expanded = await Db.Set<Issue>().Expand(issue => issue.Labels).FirstOrDefaultAsync();

        Assert.Equal(["UI", "Bug"], expanded!.Many<Label>(issue => issue.Labels).Select(label => label.Record.Name));
    }

    [Fact]
    public void A_property_that_is_no_collection_can_neither_declare_nor_read_an_array()
    {
        Assert.Contains(
            "must be a collection", Assert.Throws<InvalidSchemaException>(() => new SchemaBuilder().Object<Marked>()).Message);
        Assert.Contains("cannot hold text[]", Assert.Throws<InvalidSchemaException>(() => Db.Set<Narrow>()).Message);
    }

    public sealed record Label(string Name) : RelateRecord;

    public sealed record Issue : RelateRecord
    {
        [Many]
        public IReadOnlyList<string> Tags { get; init; } = ["new"];

        [Many]
        public Kind[] Kinds { get; init; } = [];

        [Many]
        public List<int>? Sizes { get; init; }

        [Ref<Label>(OnDelete = OnDelete.SetNull)]
        public IReadOnlyList<string> Labels { get; init; } = [];

        public List<string>? Plain { get; init; }
    }

    public sealed record Marked([property: Many] string Tags) : RelateRecord;

    [RelateObject("issue")]
    public sealed record Narrow(string? Tags) : RelateRecord;
}
