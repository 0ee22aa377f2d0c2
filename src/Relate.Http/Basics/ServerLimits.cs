using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.AspNetCore.Server.Kestrel.Transport.Sockets;

namespace Relate.Http;

/// <summary>Moves the web server's own limits, whose refusals say nothing, out of the way of the API's.</summary>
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

    /// <summary>Takes URLs as long as a connection may buffer anyway, unless the application has chosen a length.</summary>
    public static void AllowLongUrls(KestrelServerOptions kestrel)
    {
        if (kestrel.Limits.MaxRequestLineSize == new KestrelServerLimits().MaxRequestLineSize)
        {
            kestrel.Limits.MaxRequestLineSize =
                (int)Math.Min(RelateLimits.LongestUrl, kestrel.Limits.MaxRequestBufferSize ?? long.MaxValue);
        }
    }

    /// <summary>
    /// After a reply, Kestrel reads and drops the rest of the body for a few seconds, so that a client which only listens
    /// once it has sent everything gets the reply. For a body over its own limit, it resets the connection instead.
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
