namespace Relate.Http;

/// <summary>
/// Answers <c>HEAD</c> by the route for <c>GET</c>, an application's own included, unless a route takes <c>HEAD</c> itself.
/// The web server leaves the body out.
/// </summary>
internal static class HeadRequests
{
    /// <summary>Chooses the route. A <c>HEAD</c> that finds none is routed again as a <c>GET</c>.</summary>
    public static void UseRoutingWithHead(this IApplicationBuilder api)
    {
        api.Use(next => context => HttpMethods.IsHead(context.Request.Method) ? RouteTwiceAsync(context, next) : next(context));
        api.UseRouting();
        api.Use(next => context => context.Features.Get<Attempt>() is { } attempt ? GoOn(context, attempt, next) : next(context));
    }

    private static async Task RouteTwiceAsync(HttpContext context, RequestDelegate route)
    {
        var attempt = new Attempt();
        context.Features.Set(attempt);
        await route(context);
        if (attempt.FoundNothing)
        {
            context.SetEndpoint(null);
            context.Request.RouteValues.Clear();
            context.Request.Method = HttpMethods.Get;
            await route(context);
        }
    }

    private static Task GoOn(HttpContext context, Attempt attempt, RequestDelegate next)
    {
        if (!attempt.FoundNothing && context.GetEndpoint().IsFallback())
        {
            attempt.FoundNothing = true;
            return Task.CompletedTask;
        }

        context.Request.Method = HttpMethods.Head;
        return next(context);
    }

    private sealed class Attempt
    {
        public bool FoundNothing { get; set; }
    }
}
