using Microsoft.AspNetCore.Http;
using Microsoft.Azure.Functions.Worker;
using Microsoft.Extensions.DependencyInjection;

namespace Relate.Functions;

/// <summary>
/// The HTTP triggers, which the Functions SDK adds to any app that references this package. All four run one pipeline,
/// which does its own routing and sign-in; they are apart so that Azure reports on each group by name.
/// </summary>
/// <remarks>The host takes the first match in order of function name, so the catch-all must sort last.</remarks>
public static class HttpFunctions
{
    /// <summary>Serves <c>/api/activities</c>.</summary>
    [Function(nameof(Activities))]
    public static Task Activities(
        [HttpTrigger(AuthorizationLevel.Anonymous, Route = "activities/{*path}")] HttpRequest request) => ServeAsync(request);

    /// <summary>Serves <c>/api/lists</c>.</summary>
    [Function(nameof(Lists))]
    public static Task Lists(
        [HttpTrigger(AuthorizationLevel.Anonymous, Route = "lists/{*path}")] HttpRequest request) => ServeAsync(request);

    /// <summary>Serves <c>/api/relationships</c>.</summary>
    [Function(nameof(Relationships))]
    public static Task Relationships(
        [HttpTrigger(AuthorizationLevel.Anonymous, Route = "relationships/{*path}")] HttpRequest request) => ServeAsync(request);

    /// <summary>Serves records, and every other path under <c>/api</c>.</summary>
    [Function(nameof(Resources))]
    public static Task Resources(
        [HttpTrigger(AuthorizationLevel.Anonymous, Route = "{*path}")] HttpRequest request) => ServeAsync(request);

    private static Task ServeAsync(HttpRequest request) =>
        request.HttpContext.RequestServices.GetRequiredService<FunctionPipeline>().ServeAsync(request.HttpContext);
}
