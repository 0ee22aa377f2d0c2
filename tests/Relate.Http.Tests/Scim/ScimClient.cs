using System.Net.Http.Headers;
using System.Text.Json;

namespace Relate.Http.Tests.Scim;

/// <summary>Calls the API as a directory does. In a body, an apostrophe stands for a quotation mark.</summary>
internal sealed class ScimClient(ApiClient api, string root = "/scim/v2")
{
    public const string Enterprise = "urn:ietf:params:scim:schemas:extension:enterprise:2.0:User";

    public const string Schema = """
        {
          "objects": {"note": {"attributes": {"text": "text"}}},
          "access": {
            "roles": {"member": ["note.read"], "editor": ["note.*"], "directory": ["scim.provision"]},
            "defaultRole": "member"
          }
        }
        """;

    public static string Members(params IEnumerable<string> ids) =>
        $"[{string.Join(',', ids.Select(id => $"{{'value':'{id}'}}"))}]";

    public ScimClient With(string header, string value) => new(api.With(header, value), root);

    public Task<ApiReply> SendAsync(string request, string? body = null) => SendJsonAsync(request, body?.Replace('\'', '"'));

    public Task<ApiReply> SendJsonAsync(string request, string? json) => api.SendContentAsync(
        request.Insert(request.IndexOf(' ') + 1, root),
        json is null ? null : new StringContent(json, new MediaTypeHeaderValue("application/scim+json")));

    public async Task<ApiReply> MustAsync(string request, string? body = null) => (await SendAsync(request, body)).Succeeded();

    public async Task<string> AddUserAsync(string userName, string more = "'active':true") =>
        (await MustAsync("POST /Users", $"{{'userName':'{userName}',{more}}}"))["id"]!;

    public async Task<string> AddGroupAsync(string name, params IEnumerable<string> members) =>
        (await MustAsync("POST /Groups", $"{{'displayName':'{name}','members':{Members(members)}}}"))["id"]!;

    public Task<ApiReply> TryPatchAsync(string path, params string[] operations) => SendAsync(
        $"PATCH {path}",
        $"{{'schemas':['urn:ietf:params:scim:api:messages:2.0:PatchOp'],'Operations':[{string.Join(',', operations)}]}}");

    public async Task<ApiReply> PatchAsync(string path, params string[] operations) =>
        (await TryPatchAsync(path, operations)).Succeeded();

    public Task<ApiReply> FindAsync(string path, string filter, string more = "") =>
        SendAsync($"GET {path}?filter={Uri.EscapeDataString(filter.Replace('\'', '"'))}{more}");

    public async Task<List<string>> MembersAsync(string group) =>
        (await MustAsync($"GET /Groups/{group}")).Each("members", "value");
}

internal static class ScimReplyReading
{
    public static ApiReply Succeeded(this ApiReply reply) =>
        reply.Status < 300 ? reply : throw new InvalidOperationException($"The reply was {reply.Status}: {reply.Text}");

    /// <summary>The status with the error's scimType, if any.</summary>
    public static string Verdict(this ApiReply reply) =>
        reply.Status < 400 ? $"{reply.Status}" : $"{reply["status"]} {reply["scimType"]}".TrimEnd();

    /// <summary>One property of each item of a list, which may be absent.</summary>
    public static List<string> Each(this ApiReply reply, string list, string property) =>
        reply.Succeeded().Json.TryGetProperty(list, out var items)
            ? [.. items.EnumerateArray().Select(item => item.TryGetProperty(property, out var value) ? value.ToString() : "")]
            : [];

    /// <summary>A top-level property as JSON with apostrophes, or null.</summary>
    public static string? Attribute(this ApiReply reply, string name) =>
        reply.Succeeded().Json.TryGetProperty(name, out var value) ? value.GetRawText().Replace('"', '\'') : null;

    public static string Keys(this JsonElement json) =>
        string.Join(' ', json.EnumerateObject().Select(property => property.Name).Order(StringComparer.Ordinal));
}
