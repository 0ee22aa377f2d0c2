using System.Text.Json;
using Relate.Engine;

namespace Relate.Http;

/// <summary>
/// One request as a route sees it. A route looks at its input inside <see cref="ReadAsync"/> or <see cref="WriteAsync"/>,
/// where the caller has been accepted, so that no error tells a stranger about the schema.
/// </summary>
internal sealed class ApiCall(HttpContext http, RouteInfo info, RelateEngine engine, Session? session, RequestMemory memory)
{
    private byte[] bodyBytes = [];
    private JsonElement? body;

    public HttpContext Http => http;

    public RelateEngine Engine => engine;

    public Session Session => session ?? throw new InvalidOperationException("A public route has no session.");

    public CancellationToken Aborted => http.RequestAborted;

    public QueryParameters Parameters { get; } = new(http.Request.QueryString.Value, info);

    /// <summary>
    /// The JSON that was sent. It is there within <see cref="WriteAsync"/>, or after <see cref="ReceiveBodyAsync"/>.
    /// </summary>
    public JsonElement Body => body ??= JsonInput.Parse(bodyBytes, "The request body", field: null, engine.Limits);

    /// <summary>A segment of the path, by its name in the route's pattern.</summary>
    public string this[string segment] => (string)http.Request.RouteValues[segment]!;

    public ValueTask<Reply> ReadAsync(Func<UnitOfWork, ValueTask<Reply>> read) => Session.ReadAsync(read, Aborted);

    /// <summary>Runs a write, or if its <c>Idempotency-Key</c> has been seen, gives the reply that it got then.</summary>
    public async ValueTask<Reply> WriteAsync(Func<UnitOfWork, ValueTask<JsonReply>> write)
    {
        await ReceiveBodyAsync();
        return IdempotentRequest.Of(http.Request, bodyBytes) is { } request
            ? await Session.WriteAsync(work => request.RunAsync(work, write), Aborted)
            : await Session.WriteAsync(write, Aborted);
    }

    /// <summary>Waits for the memory to parse this much of a body that the route reads by itself.</summary>
    public async ValueTask AdmitBodyAsync(long bytes) => await memory.AdmitInputAsync(bytes, Aborted);

    /// <summary>Replaces the request's body with this JSON, under the same limits. It is how a form is handled as JSON.</summary>
    public async ValueTask ReplaceBodyAsync(Stream json)
    {
        memory.ReleaseInput();
        (http.Request.Body, http.Request.ContentLength, bodyBytes) = (json, json.Length, []);
        await ReceiveBodyAsync();
    }

    public async ValueTask<byte[]> ReceiveBodyAsync() =>
        bodyBytes.Length > 0
            ? bodyBytes
            : bodyBytes = await RequestBody.ReadAsync(http.Request, engine.Limits.MaxRequestBytes, memory, Aborted);
}
