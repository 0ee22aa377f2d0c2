using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Authorization.Policy;
using Microsoft.AspNetCore.ResponseCompression;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.AspNetCore.Server.Kestrel.Transport.Sockets;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;
using Microsoft.Extensions.Options;

namespace Relate.Http;

/// <summary>All that a request passes on its way to a route, in order.</summary>
internal static class EdgePipeline
{
    public static void AddEdge(this IServiceCollection services)
    {
        services.AddCors().AddAuthorization();
        services.PostConfigure<KestrelServerOptions>(ServerLimits.AllowLongUrls);
        services.PostConfigure<SocketTransportOptions>(ServerLimits.ReadLittleAhead);
        if (services.Last(IsResultHandler).ImplementationType == typeof(AuthorizationMiddlewareResultHandler))
        {
            services.Replace(ServiceDescriptor.Singleton<IAuthorizationMiddlewareResultHandler, GuardReplies>());
        }

        static bool IsResultHandler(ServiceDescriptor service) =>
            service.ServiceType == typeof(IAuthorizationMiddlewareResultHandler);
    }

    public static void UseEdge(this IApplicationBuilder api)
    {
        var services = api.ApplicationServices;
        var settings = services.GetRequiredService<IOptions<HttpApiOptions>>().Value;
        api.UseMiddleware<RequestLog>();
        api.UseMiddleware<EdgeHeaders>();
        api.UseCrossOrigin(settings.Cors);
        api.Use(next => new ResponseCompressionMiddleware(next, new ReplyCompression(services)).Invoke);
        api.UseMiddleware<ErrorReplies>();
        api.UseMiddleware<OpenSwitchGuard>();
        foreach (var alias in services.GetServices<IPathAlias>())
        {
            api.Use((context, next) =>
            {
                alias.Resolve(context.Request);
                return next(context);
            });
        }

        api.UseRoutingWithHead();
        api.UseMiddleware<RequestDeadline>();
        if (!settings.Open)
        {
            api.UseMiddleware<RateLimiter>();
        }

        if (settings.MapRoutes is not null)
        {
            api.UseWhen(IsOwnRoute, own => own.UseMiddleware<OwnRouteReplies>().UseAuthorization().UseMiddleware<OwnRouteOnce>());
        }

        foreach (var (scope, middleware) in settings.ScopeMiddleware)
        {
            RequireScope(services.GetRequiredService<RelateSchema>(), scope);
            api.Use((context, next) => context.RouteInfo()?.Scope?.Name == scope ? middleware(context, next) : next(context));
        }
    }

    /// <summary>
    /// True for a route that the application mapped with <see cref="HttpApiOptions.MapRoutes"/>. Only those go through ASP.NET
    /// Core's authorization, whose fallback policy would otherwise close the built-in routes too.
    /// </summary>
    private static bool IsOwnRoute(HttpContext context) =>
        context.GetEndpoint() is RouteEndpoint endpoint && !endpoint.IsFallback() && context.RouteInfo() is null;

    private static void RequireScope(RelateSchema schema, string name)
    {
        var known = schema.Api.Scopes.Select(scope => scope.Name).ToList();
        if (!known.Contains(name))
        {
            throw new InvalidOperationException(
                $"There is no scope \"{name}\" for middleware to run in. {Quote.Suggestion(name, known)}");
        }
    }
}
