using Microsoft.Extensions.DependencyInjection;
using Relate.Engine;
using Relate.Model;

namespace Relate.Http;

/// <summary>Maps routes under one prefix. Each is described as it is mapped, and each gets its caller the same way.</summary>
internal sealed class ApiRoutes(IEndpointRouteBuilder endpoints, ScopeSchema? scope = null)
{
    public const string Root = "/api";

    private readonly RelateEngine engine = endpoints.ServiceProvider.GetRequiredService<RelateEngine>();
    private readonly SessionOpener sessions = endpoints.ServiceProvider.GetRequiredService<SessionOpener>();
    private readonly MemoryBudget budget = endpoints.ServiceProvider.GetRequiredService<MemoryBudget>();

    public RelateSchema Schema => engine.Schema;

    public ScopeSchema? Scope => scope;

    public string Prefix => Root + Schema.Api.Prefix + scope?.Prefix;

    /// <summary>Where routes for records go: under each scope, or if there are none, at the root.</summary>
    public IEnumerable<ApiRoutes> RecordSurfaces =>
        !IsOn(RouteGroup.Records) ? []
        : Schema.Api.Scopes.Count == 0 ? [this]
        : Schema.Api.Scopes.Select(declared => new ApiRoutes(endpoints, declared));

    public bool IsOn(RouteGroup group) => Schema.Api.Routes.Contains(group);

    public bool Offers(ObjectSchema schema, Operation operation) => scope?.Offers(schema, operation) ?? true;

    public void Get(string pattern, RouteInfo info, Handler handle) => Map(HttpMethods.Get, pattern, info, handle);

    public void Post(string pattern, RouteInfo info, Handler handle) => Map(HttpMethods.Post, pattern, info, handle);

    public void Put(string pattern, RouteInfo info, Handler handle) => Map(HttpMethods.Put, pattern, info, handle);

    public void Patch(string pattern, RouteInfo info, Handler handle) => Map(HttpMethods.Patch, pattern, info, handle);

    public void Delete(string pattern, RouteInfo info, Handler handle) => Map(HttpMethods.Delete, pattern, info, handle);

    /// <summary>Answers any method on the paths that no route has matched. It is not listed in the API's description.</summary>
    public void MapFallback(string pattern, RouteInfo info, Handler handle) =>
        endpoints.MapFallback(Prefix + pattern, context => ServeAsync(context, info, handle)).WithMetadata(info);

    /// <summary>Answers 404 to whatever no route matched. That includes a wrong method on a known path, as in Relate.</summary>
    public void MapNotFound()
    {
        var info = new RouteInfo("", "notFound", "Answers what no other route does") { TakesFilters = true };
        endpoints.MapFallback(
            $"{Root}/{{**path}}", context => ServeAsync(context, info, call => call.ReadAsync(_ => NotFound(call))));
    }

    private static ValueTask<Reply> NotFound(ApiCall call) => throw HttpRefusalException.NotFound(
        $"There is no route for {Quote.Shorten($"{call.Http.Request.Method} {call.Http.Request.Path}")}.");

    private void Map(string method, string pattern, RouteInfo info, Handler handle)
    {
        var described = info with { Scope = scope };
        endpoints.MapMethods(Prefix + pattern, [method], context => ServeAsync(context, described, handle))
            .WithMetadata(described);
    }

    private async Task ServeAsync(HttpContext context, RouteInfo info, Handler handle)
    {
        ServerLimits.CheckUrl(context.Request, engine.Limits.MaxUrlBytes);
        var session = info.IsPublic ? null : await sessions.OpenAsync(context, scope);
        using var memory = new RequestMemory(budget, context);
        session?.Memory = memory;
        session?.Cost.ArrivedAt = context.Features.Get<Arrival>()?.Timestamp;
        var call = new ApiCall(context, info, engine, session, memory);
        Reply reply;
        try
        {
            call.Parameters.RefuseUnknown(context.Request.Method);
            reply = await handle(call);
        }
        catch (RelateException error) when (
            error is RecordValidationException or LimitExceededException && session is { Caller.Accepted: null })
        {
            // Check the credentials before reporting bad input, which would tell a stranger what workspaces and routes exist.
            await session.RequireAsync(_ => { }, call.Aborted);
            throw;
        }
        finally
        {
            ServerTiming.Report(context.Response, session);
        }

        await reply.SendAsAskedAsync(context);
    }
}

internal delegate ValueTask<Reply> Handler(ApiCall call);
