using System.Buffers;

namespace Relate.Http;

/// <summary>
/// Gives every reply its request id and the security headers. A route that serves a page sets its own over them.
/// </summary>
internal sealed class EdgeHeaders(RequestDelegate next)
{
    public const string RequestId = "X-Request-Id";

    private const int MaxIdLength = 64;

    /// <summary>The id goes into logs, so a client's own is taken only if it is plain.</summary>
    private static readonly SearchValues<char> IdCharacters =
        SearchValues.Create("ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789_.:-");

    public Task InvokeAsync(HttpContext context)
    {
        if (context.Request.Headers[RequestId] is [{ Length: > 0 and <= MaxIdLength } id]
            && !id.AsSpan().ContainsAnyExcept(IdCharacters))
        {
            context.TraceIdentifier = id;
        }

        var headers = context.Response.Headers;
        headers[RequestId] = context.TraceIdentifier;
        headers.CacheControl = "no-store";
        headers.ContentSecurityPolicy = "default-src 'none'; frame-ancestors 'none'";
        headers.XContentTypeOptions = "nosniff";
        headers.XFrameOptions = "DENY";
        headers["Referrer-Policy"] = "no-referrer";
        if (context.Request.IsHttps)
        {
            headers.StrictTransportSecurity = "max-age=31536000";
        }

        return next(context);
    }
}
