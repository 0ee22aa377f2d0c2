using System.Text.Json;
using Microsoft.AspNetCore.Http;
using Newtonsoft.Json.Linq;
using Relate.Functions.Tests.StandIn.Rpc;

namespace Relate.Functions.Tests.StandIn;

/// <summary>
/// What the real host gathers from a request before the worker sees it: the properties of a JSON body, the query parameters,
/// and the headers unless one of those has taken their name. For that it reads the whole body, and parses it with Json.NET.
/// </summary>
internal static class TriggerData
{
    /// <exception cref="BadHttpRequestException">The body is over the host's limit.</exception>
    public static async Task<Dictionary<string, TypedData>> ReadAsync(HttpRequest request)
    {
        var data = new Dictionary<string, TypedData>(StringComparer.OrdinalIgnoreCase);
        if (request.ContentLength > 0)
        {
            var body = new byte[await BufferAsync(request)];
            await request.Body.ReadExactlyAsync(body);
            request.Body.Position = 0;
            foreach (var property in Parse(body).Properties().Where(property => property.Value is not JArray))
            {
                data[property.Name] = property.Value is JObject nested
                    ? new TypedData { Json = nested.ToString(Newtonsoft.Json.Formatting.None) }
                    : new TypedData { Text = property.Value.ToString() };
            }
        }

        foreach (var (name, value) in request.Query)
        {
            data[name] = new TypedData { Text = value.ToString() };
        }

        var headers = request.Headers.ToDictionary(header => header.Key, header => header.Value.ToString());
        data.TryAdd("Headers", new TypedData { Json = JsonSerializer.Serialize(headers) });
        return data;
    }

    /// <summary>Whatever the content type. A body that is not a JSON object gives an empty one.</summary>
    public static JObject Parse(byte[] body)
    {
        try
        {
            return JObject.Parse(System.Text.Encoding.UTF8.GetString(body));
        }
        catch (Newtonsoft.Json.JsonException)
        {
            return [];
        }
    }

    private static async Task<long> BufferAsync(HttpRequest request)
    {
        var buffer = new MemoryStream();
        await request.Body.CopyToAsync(buffer, request.HttpContext.RequestAborted);
        buffer.Position = 0;
        request.Body = buffer;
        return buffer.Length;
    }
}
