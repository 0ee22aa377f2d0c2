using System.Text.Json;
using System.Text.Json.Nodes;

namespace Relate.Scim;

/// <summary>One operation of a bulk request. In it, <c>bulkId:x</c> is the id that the POST with bulkId x creates.</summary>
internal sealed class BulkOperation
{
    private const string ReferencePrefix = "bulkId:";

    private readonly string[] segments;
    private readonly string? version;
    private readonly JsonNode? data;

    public BulkOperation(JsonElement json)
    {
        Method = json.NamedText("method")?.ToUpperInvariant() ?? "";
        BulkId = json.NamedText("bulkId");
        segments = json.NamedText("path")?.Trim('/').Split('/', 3) ?? [];
        version = json.NamedText("version");
        data = json.Named("data") is var given && given.IsMissing() ? null : JsonNode.Parse(given.GetRawText());
        Awaited = [.. ReferencesIn(data).Select(node => (string?)node).Concat(segments).Select(BulkIdIn).OfType<string>()];
    }

    public string Method { get; }

    public string? BulkId { get; }

    /// <summary>The bulkIds that it refers to.</summary>
    public HashSet<string> Awaited { get; }

    /// <param name="idOf">Gives the id of what was created under a bulkId.</param>
    public ResourceWrite ToWrite(Func<string, string> idOf)
    {
        var type = ResourceType.All.FirstOrDefault(known => known.Endpoint.Is($"/{segments.FirstOrDefault()}"));
        var body = Resolved(idOf);
        return (Method, segments) switch
        {
            ("POST", [_]) when type is not null => new ResourceWrite(type, Method, null, null, () => body),
            ("PUT" or "PATCH" or "DELETE", [_, var id]) when type is not null =>
                new ResourceWrite(type, Method, BulkIdIn(id) is { } bulkId ? idOf(bulkId) : id, version, () => body),
            _ => throw ScimException.InvalidSyntax(
                "An operation must POST to /Users or /Groups, or PUT, PATCH or DELETE one of those by its id."),
        };
    }

    private JsonElement Resolved(Func<string, string> idOf)
    {
        foreach (var reference in ReferencesIn(data).ToList())
        {
            reference.ReplaceWith(idOf(BulkIdIn((string?)reference)!));
        }

        return data is null ? default : JsonText.Parse(JsonText.Write(writer => data.WriteTo(writer)));
    }

    private static string? BulkIdIn(string? text) =>
        text?.StartsWith(ReferencePrefix, StringComparison.Ordinal) is true ? text[ReferencePrefix.Length..] : null;

    /// <summary>Finds <c>bulkId:</c> only where an id belongs, so a displayName that starts with it is left alone.</summary>
    private static IEnumerable<JsonNode> ReferencesIn(JsonNode? node, string name = "") => node switch
    {
        JsonObject parts => parts.SelectMany(part => ReferencesIn(part.Value, part.Key)),
        JsonArray items => items.SelectMany(item => ReferencesIn(item, name)),
        JsonValue value when HoldsIds(name) && value.TryGetValue<string>(out var text) && BulkIdIn(text) is not null => [value],
        _ => [],
    };

    private static bool HoldsIds(string name) =>
        name[(name.AsSpan().LastIndexOfAny('.', ':') + 1)..].ToUpperInvariant() is "VALUE" or "MANAGER" or "MEMBERS";
}
