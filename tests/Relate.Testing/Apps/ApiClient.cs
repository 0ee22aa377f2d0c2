using System.Net.Http.Headers;
using System.Text;
using System.Text.Json;

namespace Relate.Testing;

/// <summary>Calls a running API. A request is written as in a log, such as <c>"GET /deals?limit=2"</c>.</summary>
internal class ApiClient(Uri root, params (string Name, string Value)[] standingHeaders)
{
    private static readonly HttpClient Http =
        new(new SocketsHttpHandler { AllowAutoRedirect = false, UseCookies = false, UseProxy = false })
        {
            Timeout = TimeSpan.FromMinutes(3),
        };

    /// <summary>Ends in <c>/api</c>.</summary>
    public Uri Root => root;

    /// <summary>A client that also sends this header.</summary>
    public ApiClient With(string name, string value) => new(root, [.. standingHeaders, (name, value)]);

    public Task<ApiReply> SendAsync(string request, string? json = null) =>
        SendContentAsync(request, json is null ? null : new StringContent(json, new MediaTypeHeaderValue("application/json")));

    public async Task<ApiReply> SendContentAsync(string request, HttpContent? content)
    {
        var parts = request.Split(' ', 2);
        using var message = new HttpRequestMessage(new HttpMethod(parts[0]), root + parts[1]) { Content = content };
        foreach (var (name, value) in standingHeaders)
        {
            message.Headers.TryAddWithoutValidation(name, value);
        }

        using var response = await Http.SendAsync(message);
        var headers = response.Headers.NonValidated.Concat(response.Content.Headers.NonValidated)
            .ToDictionary(header => header.Key, header => header.Value.ToString(), StringComparer.OrdinalIgnoreCase);
        return new ApiReply((int)response.StatusCode, headers, await response.Content.ReadAsByteArrayAsync());
    }

    /// <summary>Sends a request that must succeed.</summary>
    public async Task<ApiReply> MustAsync(string request, string? json = null) =>
        await SendAsync(request, json) is var reply && reply.Status < 300
            ? reply
            : throw new InvalidOperationException($"{request} gave {reply.Status}: {reply.Text}");

    /// <summary>Posts, and returns the id of what was made.</summary>
    public async Task<string> CreateAsync(string path, string json = "{}") => (await MustAsync($"POST {path}", json))["id"]!;

    /// <summary>One property of each item of a collection, with its cursors followed to the end.</summary>
    public async Task<List<string?>> WalkAsync(string path, string property = "id")
    {
        var values = new List<string?>();
        for (var cursor = ""; cursor is not null;)
        {
            var page = await MustAsync($"GET {path}{(path.Contains('?') ? '&' : '?')}cursor={cursor}");
            values.AddRange(page.Pick(property));
            cursor = page["nextCursor"];
        }

        return values;
    }
}

internal sealed record ApiReply(int Status, IReadOnlyDictionary<string, string> Headers, byte[] Bytes)
{
    public string Text => Encoding.UTF8.GetString(Bytes);

    public JsonElement Json => JsonText.Parse(Bytes);

    /// <summary>The status with the error's code and field, if any, such as <c>400 VALIDATION_ERROR email</c>.</summary>
    public string Outcome => Status < 400 ? $"{Status}" : $"{Status} {this["error.code"]} {this["error.field"]}".TrimEnd();

    /// <summary>The text or the JSON at a path such as <c>results.0.id</c>, or null if there is none.</summary>
    public string? this[string path] => At(Json, path);

    /// <summary>One property of each item, whether the reply is an array or a page.</summary>
    public List<string?> Pick(string path) =>
        (Json.ValueKind == JsonValueKind.Array ? Json : Json.GetProperty("records"))
        .EnumerateArray().Select(item => At(item, path)).ToList();

    private static string? At(JsonElement json, string path)
    {
        var found = path.Split('.').Aggregate(json, (element, step) => element.ValueKind == JsonValueKind.Array
            ? element.EnumerateArray().ElementAtOrDefault(int.Parse(step, System.Globalization.CultureInfo.InvariantCulture))
            : element.Optional(step));
        return found.IsMissing() ? null : found.ValueKind == JsonValueKind.String ? found.GetString() : found.GetRawText();
    }
}
