using System.Text.Json.Nodes;
using Relate.Engine;
using Relate.Model;
using Relate.Storage;

namespace Relate.Scim;

/// <summary>Answers a query with a page. The oldest come first, so new resources do not shift a client's pages.</summary>
internal sealed class Search(UnitOfWork work, SearchRequest request, string root)
{
    public async ValueTask<JsonObject> RunAsync(IReadOnlyList<ResourceType> types)
    {
        var searches = types.Select(type => new TypeSearch(work, type, request, root, isOfAllTypes: types.Count > 1)).ToList();
        if (request.SortBy is { } name && searches.TrueForAll(search => search.SortBy is null))
        {
            throw ScimException.InvalidValue($"sortBy must name an attribute that has no parts, and not {Quote.Text(name)}.");
        }

        if (request is { Filter: null, SortBy: null } && types is [var only])
        {
            return await ListAsync(only, searches[0]);
        }

        var hits = (await searches.ReadEachAsync(search => search.FindAsync())).SelectMany(found => found).ToList();
        hits.Sort(Compare);
        var page = hits.Skip(request.StartIndex - 1).Take(request.Count).ToList();
        return ScimReplies.Page(await page.ReadEachAsync(hit => hit.Source.ShowAsync(hit.Id)), hits.Count, request.StartIndex);
    }

    private async ValueTask<JsonObject> ListAsync(ResourceType type, TypeSearch search)
    {
        var query = new Query(type.Records, Filter.All) { Order = Ordering.OldestFirst, Offset = request.StartIndex - 1 };
        var total = await work.SystemRecords.CountAsync(query);
        var page = await work.SystemRecords.PageAsync(query with { Limit = query.Offset < total ? request.Count : 0 });
        return ScimReplies.Page(await page.Records.ReadEachAsync(record => search.ShowAsync(record)), total, request.StartIndex);
    }

    /// <summary>Those with no value come last in ascending order, as RFC 7644 section 3.4.2.3 asks.</summary>
    private int Compare(SearchHit left, SearchHit right)
    {
        var order = (left.SortKey.IsMissing, left.SortKey).CompareTo((right.SortKey.IsMissing, right.SortKey));
        return order != 0 ? (request.IsDescending ? -order : order)
            : left.CreatedAt != right.CreatedAt ? left.CreatedAt.CompareTo(right.CreatedAt)
            : string.CompareOrdinal(left.Id, right.Id);
    }
}
