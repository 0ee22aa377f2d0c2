using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;

namespace Relate.Http;

internal static class OpenApiRegistration
{
    public static RelateBuilder AddOpenApi(this RelateBuilder builder)
    {
        builder.Services.TryAddSingleton<ApiDescriber>();
        builder.Services.TryAddEnumerable(ServiceDescriptor.Singleton<ISecurityDescription, EntraSecurity>());
        return builder
            .AddSettings<OpenApiSettings>(OpenApiSettings.Section, settings => settings.Faults())
            .AddRoutes<OpenApiRoutes>()
            .AddRoutes<DocsRoutes>();
    }
}
