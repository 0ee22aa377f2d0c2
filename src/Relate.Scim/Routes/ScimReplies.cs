using System.Text.Json.Nodes;
using Relate.Http;

namespace Relate.Scim;

internal static class ScimReplies
{
    public const string MediaType = "application/scim+json";

    public static JsonReply Of(JsonObject json, int status = StatusCodes.Status200OK) =>
        Reply.Json(writer => json.WriteTo(writer), status) with { ContentType = MediaType };

    public static JsonArray List(IEnumerable<JsonNode> items) => new([.. items]);

    public static JsonArray Texts(IEnumerable<string> texts) => List(texts.Select(text => (JsonNode)text));

    public static JsonObject Page(IReadOnlyList<JsonObject> resources, long total, int startIndex) => new()
    {
        ["schemas"] = Texts([Urns.ListResponse]),
        ["totalResults"] = total,
        ["startIndex"] = startIndex,
        ["itemsPerPage"] = resources.Count,
        ["Resources"] = List(resources),
    };
}
