using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;
using Relate.Engine;

namespace Relate.Http;

/// <summary>Adds the ways to sign in.</summary>
internal static class AccessRegistration
{
    public static RelateBuilder AddAccess(this RelateBuilder builder) => builder
        .AddSettings<EntraOptions>(EntraOptions.Section, settings => settings.Faults())
        .AddBearerScheme<ApiKeyScheme>()
        .AddBearerScheme<EntraScheme>()
        .AddSignInMethod<EntraSignIn>();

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
