using Microsoft.Extensions.DependencyInjection;
using Relate.Engine;
using Relate.Model;

[assembly: Relate.Register(typeof(Relate.Http.OpenApiRoutes), Order = 250)]

namespace Relate.Http;

/// <summary>Serves the API's description, less the objects that the caller can do nothing with.</summary>
internal sealed class OpenApiRoutes : IRouteGroup
{
    private static readonly RouteInfo Info =
        new("meta", "openApi", "Get this description, for the objects that you may use") { Reply = Shape.AnyObject };

    /// <summary>
    /// The last document that was written. Callers with different access get different ones, too many to keep all.
    /// </summary>
    private volatile Written? latest;

    public void Map(ApiRoutes routes)
    {
        if (routes.IsOn(RouteGroup.Docs))
        {
            routes.Get("/openapi.json", Info, DescribeAsync);
        }
    }

    private static bool MayUse(AccessPolicy policy, RouteInfo route) => route switch
    {
        { Scope: { } scope } when !ScopeGate.Admits(scope, policy) => false,
        { Object: { } schema, Scope: not { AllowsAnonymous: true } } =>
            Enum.GetValues<Operation>().Any(operation => policy.Reach(schema, operation) is not null),
        _ => true,
    };

    private async ValueTask<Reply> DescribeAsync(ApiCall call)
    {
        var policy = await call.Session.ReadAsync(work => ValueTask.FromResult(work.Access.Policy), call.Aborted);

        // The describer is resolved here and not in the constructor, so that Microsoft.OpenApi loads only when needed.
        var describer = call.Http.RequestServices.GetRequiredService<ApiDescriber>();
        var server = call.Http.Request.PathBase + describer.Prefix;
        var routes = describer.Routes.Where(route => MayUse(policy, route.Info)).ToList();
        if (latest is not { } written || written.Server != server || !written.Routes.SequenceEqual(routes))
        {
            latest = written = new Written(server, routes, describer.Describe(server, routes));
        }

        return Reply.Json(written.Json);
    }

    private sealed record Written(string Server, IReadOnlyList<DescribedRoute> Routes, byte[] Json);
}
