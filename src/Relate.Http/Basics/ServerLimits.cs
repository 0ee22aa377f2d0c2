using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.AspNetCore.Server.Kestrel.Transport.Sockets;

namespace Relate.Http;

/// <summary>
/// Adjusts Kestrel's limits so that the API's apply first. Kestrel refuses without a reason, and the API gives one.
/// </summary>
internal static class ServerLimits
{
    private const int ReadAheadBytes = 32 * 1024;

    /// <summary>
    /// By default Kestrel reads 1 MB ahead of the application on each connection, so 600 uploads at once could fill the heap
    /// before any was admitted. With less, the rest waits in the network. A size that the application has chosen stands.
    /// </summary>
    public static void ReadLittleAhead(SocketTransportOptions sockets)
    {
        if (sockets.MaxReadBufferSize == new SocketTransportOptions().MaxReadBufferSize)
        {
            sockets.MaxReadBufferSize = ReadAheadBytes;
        }
    }

    /// <summary>Raises Kestrel's limit on a URL as far as its buffer allows, unless the application has set that limit.</summary>
    public static void AllowLongUrls(KestrelServerOptions kestrel)
    {
        if (kestrel.Limits.MaxRequestLineSize == new KestrelServerLimits().MaxRequestLineSize)
        {
            kestrel.Limits.MaxRequestLineSize =
                (int)Math.Min(RelateLimits.LongestUrl, kestrel.Limits.MaxRequestBufferSize ?? long.MaxValue);
        }
    }

    /// <summary>
    /// Lifts Kestrel's limit on this request's body, so that the API's own refusal reaches the client. Some clients read the
    /// reply only after sending everything. Kestrel helps them by discarding the rest of the body for a few seconds, but if the
    /// body is over its limit, it resets the connection instead.
    /// </summary>
    public static void AllowAnyBody(HttpContext context)
    {
        if (context.Features.Get<IHttpMaxRequestBodySizeFeature>() is { IsReadOnly: false } server)
        {
            server.MaxRequestBodySize = null;
        }
    }

    public static void CheckUrl(HttpRequest request, int maxBytes)
    {
        if ((request.Path.Value?.Length ?? 0) + (request.QueryString.Value?.Length ?? 0) > maxBytes)
        {
            throw new LimitExceededException(
                nameof(RelateLimits.MaxUrlBytes), $"The URL is over {maxBytes} bytes. Ask for fewer values at a time");
        }
    }
}
