using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Http.Metadata;
using Microsoft.Extensions.DependencyInjection;
using Relate.Engine;
using Relate.Model;

namespace Relate.Http;

/// <summary>
/// Maps the application's own routes. By default each needs a signed-in caller, and has the API's limit on a body.
/// </summary>
internal static class OwnRoutes
{
    /// <exception cref="RecordValidationException">A guard has a permission that names nothing in the schema.</exception>
    public static void Map(IEndpointRouteBuilder endpoints, string prefix, Action<IEndpointRouteBuilder> map)
    {
        var engine = endpoints.ServiceProvider.GetRequiredService<RelateEngine>();
        var group = new WithOwnServices(endpoints).MapGroup(prefix).WithMetadata(new BodyLimit(engine.Limits.MaxRequestBytes));
        ((IEndpointConventionBuilder)group).Finally(CloseIfUnguarded);
        map(group);

        var permissions =
            from source in endpoints.DataSources
            from endpoint in source.Endpoints
            from policy in endpoint.Metadata.GetOrderedMetadata<AuthorizationPolicy>()
            from requirement in policy.Requirements.OfType<GuardRequirement>()
            from permission in requirement.Guard.Permissions
            select permission;
        foreach (var permission in permissions)
        {
            Permission.Parse(permission, engine.Schema);
        }
    }

    private static void CloseIfUnguarded(EndpointBuilder endpoint)
    {
        if (!endpoint.Metadata.Any(item => item is IAuthorizeData or AuthorizationPolicy or IAllowAnonymous))
        {
            endpoint.Metadata.Add(Guard.SignedIn.ToPolicy());
        }
    }

    private sealed record BodyLimit(long? MaxRequestBodySize) : IRequestSizeLimitMetadata;

    private sealed class WithOwnServices(IEndpointRouteBuilder endpoints) : IEndpointRouteBuilder
    {
        public IServiceProvider ServiceProvider { get; } = OwnRouteServices.For(endpoints.ServiceProvider);

        public ICollection<EndpointDataSource> DataSources => endpoints.DataSources;

        public IApplicationBuilder CreateApplicationBuilder() => endpoints.CreateApplicationBuilder();
    }
}
