using System.Text.Json.Nodes;
using Relate.Http;

[assembly: Relate.Register(typeof(Relate.Scim.DiscoveryRoutes), Order = 40)]

namespace Relate.Scim;

/// <summary>The routes by which a client learns what the server supports (RFC 7644 section 4).</summary>
internal sealed class DiscoveryRoutes : IRouteGroup
{
    public void Map(ApiRoutes routes)
    {
        routes.Get(
            $"{ScimCalls.Root}/ServiceProviderConfig",
            ScimShapes.Route("getConfig", "Get the features and limits of SCIM here", ScimShapes.Description),
            call => AnswerAsync(call, () => ServerDescription.Config(call.RootUrl(), call.Engine.Limits)));
        MapCollection(routes, "Schema", root => SchemaDescription.All(root));
        MapCollection(routes, "ResourceType", root => ServerDescription.ResourceTypes(root));
    }

    private static void MapCollection(ApiRoutes routes, string name, Func<string, List<JsonObject>> describe)
    {
        routes.Get(
            $"{ScimCalls.Root}/{name}s",
            ScimShapes.Route($"list{name}s", $"List every {name}", ScimShapes.Page),
            call => AnswerAsync(call, () => Whole(describe(call.RootUrl()))));
        routes.Get(
            $"{ScimCalls.Root}/{name}s/{{id}}",
            ScimShapes.Route($"get{name}", $"Get one {name}", ScimShapes.Description),
            call => AnswerAsync(call, () => describe(call.RootUrl()).Find(item => call["id"].Is((string)item["id"]!))
                ?? throw ScimException.NotFound($"There is no {name} {Quote.Text(call["id"])}.")));
    }

    private static JsonObject Whole(List<JsonObject> items) => ScimReplies.Page(items, items.Count, startIndex: 1);

    /// <summary>Refuses a filter, as ignoring it would let a client think that the results matched it.</summary>
    private static ValueTask<Reply> AnswerAsync(ApiCall call, Func<JsonObject> describe) => call.ReadAsProvisionerAsync(
        _ => call.ParameterText("filter") is null
            ? ValueTask.FromResult(ScimReplies.Of(describe()))
            : throw new ForbiddenException("This route takes no filter."));
}
