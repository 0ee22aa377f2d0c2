using System.Net.ServerSentEvents;

namespace Relate.Testing;

/// <summary>An open stream of the feed, read by the framework's own parser.</summary>
internal sealed class PageStream(HttpResponseMessage response, IAsyncEnumerator<SseItem<string>> events) : IDisposable
{
    private static readonly HttpClient Http = new(new SocketsHttpHandler { UseProxy = false });

    public string? MediaType => response.Content.Headers.ContentType?.MediaType;

    public static async Task<PageStream> OpenAsync(ApiClient api, string path, params (string Name, string Value)[] headers)
    {
        using var request = new HttpRequestMessage(HttpMethod.Get, api.Root + path);
        foreach (var (name, value) in headers.Append(("Accept", "text/event-stream")))
        {
            request.Headers.Add(name, value);
        }

        var response = (await Http.SendAsync(request, HttpCompletionOption.ResponseHeadersRead)).EnsureSuccessStatusCode();
        var events = SseParser.Create(await response.Content.ReadAsStreamAsync()).EnumerateAsync();
        return new PageStream(response, events.GetAsyncEnumerator());
    }

    /// <returns>The next event that has a change, or null if the server ends the stream first.</returns>
    public async Task<SseItem<string>?> NextChangeAsync()
    {
        while (await events.MoveNextAsync().AsTask().WaitAsync(TimeSpan.FromMinutes(1)))
        {
            if (TestApp.Json(events.Current.Data).GetProperty("changes").GetArrayLength() > 0)
            {
                return events.Current;
            }
        }

        return null;
    }

    public void Dispose() => response.Dispose();
}
