using System.Net;
using Microsoft.Extensions.Logging;
using Relate.Engine;

namespace Relate.Http;

/// <summary>
/// Logs each refused caller, and at debug level each request. It names the route by its pattern, since a path, a query and
/// a message can all hold a user's data.
/// </summary>
internal sealed partial class RequestLog(RequestDelegate next, ILogger<RequestLog> logger, TimeProvider time)
{
    public async Task InvokeAsync(HttpContext context)
    {
        var started = time.GetTimestamp();
        await next(context);

        var status = context.Response.StatusCode;
        var level =
            status is StatusCodes.Status401Unauthorized or StatusCodes.Status403Forbidden or StatusCodes.Status429TooManyRequests
            ? LogLevel.Warning
            : LogLevel.Debug;
        if (logger.IsEnabled(level))
        {
            var route = context.RoutePattern();
            var caller = context.Features.Get<Caller>()?.KnownAs ?? "a stranger";
            var milliseconds = (long)time.GetElapsedTime(started).TotalMilliseconds;
            var address = context.Connection.RemoteIpAddress;
            LogRequest(level, context.TraceIdentifier, context.Request.Method, route, status, caller, address, milliseconds);
        }
    }

    [LoggerMessage("Request {RequestId}: {Method} {Route} gave {Status} to {Caller} at {Address} in {Milliseconds} ms.")]
    private partial void LogRequest(
        LogLevel level,
        string requestId,
        string method,
        string? route,
        int status,
        string caller,
        IPAddress? address,
        long milliseconds);
}
