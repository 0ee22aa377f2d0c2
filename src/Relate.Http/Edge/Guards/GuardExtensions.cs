using Microsoft.Extensions.DependencyInjection;

namespace Relate.Http;

/// <summary>Brings the API's callers to the application's own routes and middleware.</summary>
public static class GuardExtensions
{
    /// <summary>Lets only callers who meet the guard reach the routes.</summary>
    public static TBuilder RequireGuard<TBuilder>(this TBuilder routes, Guard guard)
        where TBuilder : IEndpointConventionBuilder
    {
        ArgumentNullException.ThrowIfNull(guard);
        return routes.RequireAuthorization(guard.ToPolicy());
    }

    /// <summary>Checks the request's credentials against its workspace. Only the first call costs a storage call.</summary>
    /// <exception cref="UnauthorizedException">There are none, or they do not hold.</exception>
    /// <exception cref="ForbiddenException">The caller is banned, or is kept out of the workspace or the scope.</exception>
    public static async ValueTask<CallerInfo> GetCallerAsync(this HttpContext context)
    {
        ArgumentNullException.ThrowIfNull(context);
        if (context.Features.Get<CallerInfo>() is not { } caller)
        {
            var scope = context.RouteInfo()?.Scope;
            var session = await context.RequestServices.GetRequiredService<SessionOpener>().OpenAsync(context, scope);
            var policy = await session.ReadAsync(work => ValueTask.FromResult(work.Access.Policy), context.RequestAborted);
            context.Features.Set(caller = new CallerInfo(session, policy));
        }

        return caller;
    }
}
