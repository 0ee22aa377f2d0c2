using System.Text.Json.Nodes;
using Relate.Engine;
using Relate.Model;
using Relate.Storage;

namespace Relate.Scim;

/// <summary>A resource that matches, reduced to what is needed to sort it.</summary>
internal sealed record SearchHit(TypeSearch Source, string Id, Value SortKey, DateTimeOffset CreatedAt);

/// <summary>A query as it applies to one type of resource.</summary>
internal sealed class TypeSearch
{
    private const int RecordsAtOnce = 256;

    private readonly UnitOfWork work;
    private readonly ResourceType type;
    private readonly Condition? filter;
    private readonly AttributeSelection selection;
    private readonly ResourceView view;

    public TypeSearch(UnitOfWork work, ResourceType type, SearchRequest request, string root, bool isOfAllTypes)
    {
        this.work = work;
        this.type = type;
        filter = request.Filter is { } text ? FilterParser.Parse(text, type.Definition, work.Limits, isOfAllTypes) : null;
        SortBy = request.SortBy is { } name ? AttributePath.Find(type.Definition, name)?.Simple : null;
        selection = new AttributeSelection(type.Definition, request.Names);

        var leaves = filter?.Leaves.ToList() ?? [];
        var paths = leaves.Select(leaf => leaf.Path).Append(SortBy).OfType<AttributePath>().ToList();
        var links = type.LinkPath.Split('.')[0];
        var pins = leaves.Where(leaf => leaf.Path.Overlaps(links)).Select(leaf => leaf.Pins(type.LinkPath)).ToList();
        view = new ResourceView(root, wanted => paths.Exists(path => path.Overlaps(wanted)))
        {
            OnlyLinks = pins.Contains(null) || SortBy?.Overlaps(links) is true ? null : [.. pins.SelectMany(ids => ids!)],
        };
    }

    /// <summary>Null if no order is asked for, or this type has no such attribute.</summary>
    public AttributePath? SortBy { get; }

    public async ValueTask<List<SearchHit>> FindAsync()
    {
        var hits = new List<SearchHit>();
        var candidates = work.SystemRecords.MatchAsync(type.Records, filter is null ? Filter.All : await NarrowAsync(filter));
        await foreach (var records in candidates.Chunk(RecordsAtOnce))
        {
            hits.AddRange((await records.ReadEachAsync(TestAsync)).OfType<SearchHit>());
        }

        return hits;
    }

    public async ValueTask<JsonObject> ShowAsync(string id) => await ShowAsync(await type.GetAsync(work.SystemRecords, id));

    public ValueTask<JsonObject> ShowAsync(StoredRecord record) => type.ShowAsync(work, record, view.Root, selection);

    private static Filter Among(Field field, IEnumerable<string>? texts) =>
        texts is null ? Filter.All : Filter.In(field, texts.Select(text => (Value)text));

    private async ValueTask<SearchHit?> TestAsync(StoredRecord record)
    {
        var json = await type.ShowAsync(work, record, view);
        var key = SortBy?.Last.Comparable(SortBy.ValuesIn(json).FirstOrDefault()) ?? Value.Missing;
        return filter?.Matches(json) is false ? null : new SearchHit(this, record.Id, key, record.CreatedAt);
    }

    /// <summary>An indexed filter that finds the candidates. Each of them is then tested against the full condition.</summary>
    private async ValueTask<Filter> NarrowAsync(Condition condition)
    {
        if (condition is Disjunction choice)
        {
            return Filter.Or([.. await choice.Parts.ReadEachAsync(NarrowAsync)]);
        }

        var direct = Filter.And(
            Among(Field.Id, condition.Pins("id")),
            Among(ResourceRecords.NameKey, condition.Pins(type.NameAttribute.Name)),
            Among(ResourceRecords.ExternalId, condition.Pins(CommonAttributes.ExternalId)));
        var records = work.SystemRecords;
        return direct == Filter.All && condition.Pins(type.LinkPath) is { } others
            ? Among(Field.Id, (await others.ReadEachAsync(other => type.LinkedToAsync(records, other))).SelectMany(ids => ids))
            : direct;
    }
}
