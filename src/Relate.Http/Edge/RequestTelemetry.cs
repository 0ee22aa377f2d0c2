using System.Diagnostics;
using System.Globalization;

namespace Relate.Http;

/// <summary>
/// Records a span and a duration for each request, under its route's pattern, such as <c>/api/deals/{id}</c>. Neither host does
/// that: Functions knows only the trigger's catch-all route, and <c>relate serve</c> turns ASP.NET Core's diagnostics off.
/// </summary>
internal static class RequestTelemetry
{
    public static Task InvokeAsync(HttpContext context, RequestDelegate next) =>
        Instruments.RequestDuration.Enabled || Instruments.Source.HasListeners() ? MeasureAsync(context, next) : next(context);

    private static async Task MeasureAsync(HttpContext context, RequestDelegate next)
    {
        var method = MethodOf(context.Request);
        var started = Stopwatch.GetTimestamp();
        using var span = Start(context.Request, method);
        var hasFailed = true;
        try
        {
            await next(context);
            hasFailed = context.Response.StatusCode >= StatusCodes.Status500InternalServerError;
        }
        finally
        {
            var route = context.RoutePattern();
            var status = context.Response.StatusCode;
            var tags = new TagList
            {
                { "http.request.method", method }, { "http.route", route }, { "http.response.status_code", status },
            };
            Instruments.RequestDuration.Record(Stopwatch.GetElapsedTime(started).TotalSeconds, tags);
            if (span is { IsAllDataRequested: true })
            {
                span.DisplayName = $"{method} {route}".TrimEnd();
                span.SetTag("relate.request.id", context.TraceIdentifier);
                foreach (var (name, value) in tags)
                {
                    span.SetTag(name, value);
                }

                if (hasFailed)
                {
                    span.Fail(status.ToString(CultureInfo.InvariantCulture));
                }
            }
        }
    }

    /// <summary>
    /// Starts the request's span. If the host has started one, this is its child, so the request is counted once.
    /// </summary>
    private static Activity? Start(HttpRequest request, string method)
    {
        if (Activity.Current is { Source.Name.Length: > 0 })
        {
            return Instruments.Source.StartActivity(method);
        }

        // ASP.NET Core starts a span without a source, for its log scopes. Its children would never be sampled.
        Activity.Current = null;
        _ = ActivityContext.TryParse(request.Headers.TraceParent, request.Headers.TraceState, isRemote: true, out var caller);
        return Instruments.Source.StartActivity(method, ActivityKind.Server, caller);
    }

    /// <summary>A client can send any word as a method, and each would be a time series of its own.</summary>
    private static string MethodOf(HttpRequest request) =>
        request.Method is "GET" or "POST" or "PUT" or "PATCH" or "DELETE" or "HEAD" or "OPTIONS" ? request.Method : "_OTHER";
}
