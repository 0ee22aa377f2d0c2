using System.Globalization;
using Microsoft.Extensions.Options;
using Relate.Engine;

namespace Relate.Http;

/// <summary>
/// Limits requests by caller, or by address if the caller is unknown. A key or token is counted under its address until the store
/// has accepted it once. Otherwise a client could avoid the limit by making up a new key for each request.
/// </summary>
internal sealed class RateLimiter(
    RequestDelegate next, IOptions<HttpApiOptions> options, SessionOpener sessions, TimeProvider time)
{
    private readonly RateLimitOptions settings = options.Value.RateLimit;
    private readonly RequestCounter callers = new(options.Value.RateLimit.Window, time);
    private readonly RequestCounter addresses = new(options.Value.RateLimit.Window, time);

    public async Task InvokeAsync(HttpContext context)
    {
        var caller = await TryIdentifyAsync(context);
        if (caller?.RateKey is { } known && callers.Knows(known))
        {
            Enforce(context, "caller", settings.PerCaller, callers.Add(known));
        }
        else
        {
            var address = ClientAddress.Of(context, settings);
            Enforce(context, "address", settings.PerAddress, addresses.Add(address));
            if (caller?.RateKey is not null)
            {
                context.Response.OnStarting(() => MoveIfAccepted(context, caller, address));
            }
        }

        await next(context);
    }

    private static string Seconds(TimeSpan span) => Math.Ceiling(span.TotalSeconds).ToString(CultureInfo.InvariantCulture);

    /// <summary>
    /// Gives null for bad credentials, so that the request is counted by its address. The route refuses them later.
    /// </summary>
    private async ValueTask<Caller?> TryIdentifyAsync(HttpContext context)
    {
        try
        {
            var isPublic = context.RouteInfo()?.IsPublic is true;
            return isPublic ? null : await sessions.IdentifyAsync(context);
        }
        catch (UnauthorizedException)
        {
            return null;
        }
    }

    private Task MoveIfAccepted(HttpContext context, Caller caller, string address)
    {
        if (caller.Accepted is not null)
        {
            addresses.TakeBack(address);
            Report(context, "caller", settings.PerCaller, callers.Add(caller.RateKey!));
        }

        return Task.CompletedTask;
    }

    private void Enforce(HttpContext context, string policy, int limit, (int Count, TimeSpan Left) usage)
    {
        Report(context, policy, limit, usage);
        if (limit > 0 && usage.Count > limit)
        {
            context.Response.Headers.RetryAfter = Seconds(usage.Left);
            throw new HttpRefusalException(
                StatusCodes.Status429TooManyRequests,
                "TOO_MANY_REQUESTS",
                $"One {policy} may make {limit} requests in {Seconds(settings.Window)} seconds (the settings under "
                + $"{HttpApiOptions.Section}:RateLimit). Try again in {Seconds(usage.Left)} seconds.");
        }
    }

    private void Report(HttpContext context, string policy, int limit, (int Count, TimeSpan Left) usage)
    {
        var headers = context.Response.Headers;
        headers["RateLimit-Policy"] = limit == 0 ? null : $"\"{policy}\";q={limit};w={Seconds(settings.Window)}";
        headers["RateLimit"] = limit == 0 ? null : $"\"{policy}\";r={Math.Max(0, limit - usage.Count)};t={Seconds(usage.Left)}";
    }
}
