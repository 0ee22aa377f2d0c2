using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;
using Relate.Engine;

namespace Relate.Http;

/// <summary>Adds sign-in and the admin API.</summary>
internal static class AccessRegistration
{
    public static RelateBuilder AddAccess(this RelateBuilder builder) => builder
        .AddSettings<EntraOptions>(EntraOptions.Section, settings => settings.Faults())
        .AddBearerScheme<ApiKeyScheme>()
        .AddBearerScheme<EntraScheme>()
        .AddSignInMethod<EntraSignIn>()
        .AddRoutes<AuthRoutes>()
        .AddRoutes<UserRoutes>()
        .AddRoutes<KeyRoutes>()
        .AddRoutes<RoleRoutes>()
        .AddRoutes<AuditRoutes>()
        .AddRoutes<ExplainRoutes>()
        .AddRoutes<WorkspaceRoutes>();

    public static RelateBuilder AddBearerScheme<T>(this RelateBuilder builder)
        where T : class, IBearerScheme
    {
        builder.Services.TryAddEnumerable(ServiceDescriptor.Singleton<IBearerScheme, T>());
        return builder;
    }

    public static RelateBuilder AddSignInMethod<T>(this RelateBuilder builder)
        where T : class, ISignInMethod
    {
        builder.Services.TryAddEnumerable(ServiceDescriptor.Singleton<ISignInMethod, T>());
        return builder;
    }
}
