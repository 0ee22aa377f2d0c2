namespace Relate.Http;

/// <summary>What the middleware needs to know about the route that a request has matched.</summary>
internal static class Endpoints
{
    /// <returns>Null before routing, and for one of the application's own routes.</returns>
    public static RouteInfo? RouteInfo(this HttpContext context) => context.GetEndpoint()?.Metadata.GetMetadata<RouteInfo>();

    /// <summary>Such as <c>/api/deals/{id}</c>. Unlike the path, it holds none of a user's data.</summary>
    public static string? RoutePattern(this HttpContext context) =>
        (context.GetEndpoint() as RouteEndpoint)?.RoutePattern.RawText;

    /// <summary>True for a route that takes what no other does, such as the API's 404. ASP.NET Core orders those last.</summary>
    public static bool IsFallback(this Endpoint? endpoint) => endpoint is RouteEndpoint { Order: int.MaxValue };
}
