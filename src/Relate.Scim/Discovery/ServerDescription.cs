using System.Text.Json.Nodes;

namespace Relate.Scim;

/// <summary>The ServiceProviderConfig and the ResourceTypes (RFC 7643 sections 5 and 6).</summary>
internal static class ServerDescription
{
    public static JsonObject Config(string root, RelateLimits limits) => new()
    {
        ["schemas"] = ScimReplies.Texts([Urns.ServiceProviderConfig]),
        ["patch"] = Supported(true),
        ["bulk"] = new JsonObject
        {
            ["supported"] = true,
            ["maxOperations"] = limits.MaxBatchOperations,
            ["maxPayloadSize"] = limits.MaxRequestBytes,
        },
        ["filter"] = new JsonObject { ["supported"] = true, ["maxResults"] = SearchRequest.MaxCount },
        ["changePassword"] = Supported(false),
        ["sort"] = Supported(true),
        ["etag"] = Supported(true),
        ["authenticationSchemes"] = new JsonArray(new JsonObject
        {
            ["type"] = "oauthbearertoken",
            ["name"] = "Bearer token",
            ["description"] = "An API key or an access token that has the permission scim.provision.",
            ["primary"] = true,
        }),
        ["meta"] = Meta("ServiceProviderConfig", $"{root}/ServiceProviderConfig"),
    };

    public static List<JsonObject> ResourceTypes(string root) => [.. ResourceType.All.Select(type => Describe(type, root))];

    public static JsonObject Meta(string resourceType, string location) =>
        new() { ["resourceType"] = resourceType, ["location"] = location };

    private static JsonObject Describe(ResourceType type, string root) => new()
    {
        ["schemas"] = ScimReplies.Texts([Urns.ResourceType]),
        ["id"] = type.Name,
        ["name"] = type.Name,
        ["description"] = type.Definition.Description,
        ["endpoint"] = type.Endpoint,
        ["schema"] = type.Definition.Name,
        ["schemaExtensions"] = ScimReplies.List(type.Definition.Parts
            .Where(part => part.IsExtension)
            .Select(extension => new JsonObject { ["schema"] = extension.Name, ["required"] = false })),
        ["meta"] = Meta("ResourceType", $"{root}/ResourceTypes/{type.Name}"),
    };

    private static JsonObject Supported(bool isSupported) => new() { ["supported"] = isSupported };
}
