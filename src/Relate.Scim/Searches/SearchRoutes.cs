using Relate.Http;

[assembly: Relate.Register(typeof(Relate.Scim.SearchRoutes), Order = 20)]

namespace Relate.Scim;

internal sealed class SearchRoutes : IRouteGroup
{
    private static readonly Parameter[] Parameters =
    [
        new("filter", Shape.Text, "A SCIM filter, such as `userName eq \"ada@example.com\"`."),
        new("sortBy", Shape.Text, "The attribute to sort by."),
        new("sortOrder", Shape.OneOf("ascending", "descending"), "The direction of the sort."),
        new("startIndex", Shape.Integer, "The position of the first result, from 1."),
        new("count", Shape.Integer, "The most results to give."),
        .. ScimCalls.SelectionParameters,
    ];

    public void Map(ApiRoutes routes)
    {
        MapType(routes, "", "users and groups", ResourceType.All);
        foreach (var type in ResourceType.All)
        {
            MapType(routes, type.Endpoint, $"{type.Name.ToLowerInvariant()}s", [type]);
        }
    }

    private static void MapType(ApiRoutes routes, string endpoint, string subject, IReadOnlyList<ResourceType> types)
    {
        var name = endpoint.TrimStart('/');
        routes.Get(
            ScimCalls.Root + endpoint,
            ScimShapes.Route($"list{name}", $"List {subject}", ScimShapes.Page) with { Parameters = Parameters },
            call => RunAsync(call, types, () => SearchRequest.Read(call.Names(), call.ParameterText)));
        routes.Post(
            $"{ScimCalls.Root}{endpoint}/.search",
            ScimShapes.Route($"search{name}", $"Search {subject}", ScimShapes.Page) with { Body = ScimShapes.Search },
            async call =>
            {
                await call.ReceiveBodyAsync();
                return await RunAsync(call, types, () => SearchRequest.Read(call.Body));
            });
    }

    private static ValueTask<Reply> RunAsync(ApiCall call, IReadOnlyList<ResourceType> types, Func<SearchRequest> read) =>
        call.ReadAsProvisionerAsync(async work => ScimReplies.Of(await new Search(work, read(), call.RootUrl()).RunAsync(types)));
}
